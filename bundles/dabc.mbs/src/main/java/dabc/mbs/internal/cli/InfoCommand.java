package dabc.mbs.internal.cli;

import dabc.core.DabcException;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@CommandLine.Command(name = "info", description = "Count the events, and give their CRC-32.")
final class InfoCommand implements Callable<Integer> {
    @Mixin
    private final Sources sources = new Sources();

    @Option(names = "--json", description = "Print one JSON object.")
    private boolean json;

    @Override
    public Integer call() {
        Figures figures = new Figures();
        try {
            sources.scan(event -> figures.add(event) > 0);
        } catch (DabcException e) {
            // What could be read before the damage is worth knowing.
            if (figures.events() > 0) {
                print(figures);
            }
            throw e;
        }
        print(figures);
        return Thread.interrupted() ? LmdCommand.INTERRUPTED : 0;
    }

    private void print(Figures figures) {
        System.out.println(json ? figures.json() : figures.text());
    }
}
