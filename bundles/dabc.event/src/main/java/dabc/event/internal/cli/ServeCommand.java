package dabc.event.internal.cli;

import dabc.core.DabcException;
import dabc.core.SetupFunction;
import dabc.core.Values;
import dabc.core.control.Node;
import dabc.core.control.NodeOptions;
import dabc.core.control.Nodes;
import dabc.event.EventFormat;
import dabc.event.EventServers;
import dabc.event.file.FileInput;
import dabc.event.file.FileKeys;
import dabc.event.internal.file.EventScanner;
import dabc.event.internal.file.Formats;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import picocli.CommandLine;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@CommandLine.Command(
        name = "serve",
        description =
                "Replay files as a server of their format. It waits for a client, and ends when every event has gone out.")
final class ServeCommand implements Callable<Integer> {
    private final Supplier<Formats> formats;
    private final Nodes nodes;

    @Parameters(
            arity = "1..*",
            paramLabel = "FILE",
            descriptionKey = "files",
            description = "Files, which may have * and ?.")
    private List<String> names = new ArrayList<>();

    @Option(names = "--stream", description = "Be a stream server, not a transport server.")
    private boolean stream;

    @Option(
            names = "--port",
            paramLabel = "N",
            description = "6000 by default, and 6002 for a stream; 0 takes a free one.")
    private String port = "";

    @Option(
            names = "--address",
            paramLabel = "HOST",
            description = "The address to listen on; all interfaces by default.")
    private String address = "";

    ServeCommand(Supplier<Formats> formats, Nodes nodes) {
        this.formats = formats;
        this.nodes = nodes;
    }

    @Override
    public Integer call() throws InterruptedException {
        Formats known = formats.get();
        List<Path> files = known.expand(names);
        EventFormat format = known.fixed().orElseGet(() -> EventScanner.formatOf(known, files.get(0)));
        SetupFunction server = format.servers()
                .orElseThrow(() ->
                        new DabcException(files.get(0) + " has the format " + format.name() + ", which has no server"))
                .replay(stream, port, address);
        try (Node node = nodes.open(NodeOptions.empty("Replay"))) {
            return nodes.run(node, assembly -> {
                        server.assemble(assembly);
                        assembly.attach(
                                EventServers.REPLAY_INPUT,
                                new Replay(format, files),
                                Values.of(FileKeys.STANDARD.name(), names.get(0)));
                    })
                    ? 0
                    : 1;
        }
    }

    private static final class Replay extends FileInput {
        private final EventFormat format;

        Replay(EventFormat format, List<Path> files) {
            super(FileKeys.STANDARD, BUFFER_SIZE, files);
            this.format = format;
        }

        @Override
        protected Optional<EventFormat> findFormat() {
            return Optional.of(format);
        }
    }
}
