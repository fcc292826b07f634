package dabc.event.internal.cli;

import dabc.core.DabcException;
import dabc.event.internal.file.Figures;
import dabc.event.internal.file.Formats;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@CommandLine.Command(name = "info", description = "Count the events, and give their CRC-32.")
final class InfoCommand implements Callable<Integer> {
    @Mixin
    private final Sources sources = new Sources();

    @Option(names = "--json", description = "Print one JSON object.")
    private boolean json;

    private final Supplier<Formats> formats;

    InfoCommand(Supplier<Formats> formats) {
        this.formats = formats;
    }

    @Override
    public Integer call() {
        Figures figures = new Figures();
        try {
            sources.scan(formats.get(), figures);
        } catch (DabcException e) {
            // What could be read before the damage is worth knowing.
            if (figures.events() > 0) {
                print(figures);
            }
            throw e;
        }
        print(figures);
        return Thread.interrupted() ? EventsCommand.INTERRUPTED : 0;
    }

    private void print(Figures figures) {
        System.out.println(json ? figures.json() : Figures.text(figures.byName()));
    }
}
