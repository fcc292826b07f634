package dabc.mbs.internal.cli;

import dabc.core.Values;
import dabc.core.control.Node;
import dabc.core.control.NodeOptions;
import dabc.core.control.Nodes;
import dabc.mbs.Mbs;
import dabc.mbs.internal.file.FileNames;
import dabc.mbs.internal.file.LmdInput;
import dabc.mbs.internal.module.TransmitterModule;
import dabc.mbs.internal.net.ServerTransport;
import dabc.mbs.internal.net.Sockets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@CommandLine.Command(
        name = "serve",
        description = "Replay files as an MBS server. It waits for a client, and ends when every event has gone out.")
final class ServeCommand implements Callable<Integer> {
    private static final int BUFFER_BYTES = 1 << 16;

    private final Nodes nodes;

    @Parameters(arity = "1..*", paramLabel = "FILE", description = "LMD files, which may have * and ?.")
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

    ServeCommand(Nodes nodes) {
        this.nodes = nodes;
    }

    @Override
    public Integer call() throws InterruptedException {
        List<Path> files =
                names.stream().flatMap(name -> FileNames.expand(name).stream()).toList();
        String kind = stream ? "Stream" : "Transport";
        Values server = Values.of(Mbs.SERVER_KIND, kind)
                .with(Mbs.SERVER_PORT, Sockets.portKey(kind).parse(port))
                .with(Mbs.SERVER_ADDRESS, address)
                .with(ServerTransport.DELIVER_ALL, true);
        try (Node node = nodes.open(NodeOptions.empty("Replay"))) {
            return nodes.run(node, assembly -> {
                        assembly.createModule(
                                TransmitterModule.NAME, "Replay", Values.of(Mbs.BUFFER_SIZE, BUFFER_BYTES));
                        assembly.attach("Replay/Input", new LmdInput(files), Values.of(Mbs.FILE_NAME, names.get(0)));
                        assembly.attach("Replay/Output", Mbs.SERVER, server);
                    })
                    ? 0
                    : 1;
        }
    }
}
