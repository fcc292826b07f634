package dabc.bnet.internal.worker;

import dabc.core.Assembly;
import dabc.core.Command;
import dabc.core.DabcException;
import dabc.core.DabcName;
import dabc.core.Item;
import dabc.core.Key;
import dabc.core.Part;
import dabc.core.Setting;
import dabc.core.Values;
import dabc.event.file.FileCommands;
import dabc.event.file.FileKeys;
import dabc.socket.Connections;
import java.util.List;
import java.util.Map;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ServiceScope;

/**
 * The preset for MBS events, from MBS servers, LMD files or generators, for an LMD file and an MBS server. It knows the
 * MBS bundle's parts by their names only.
 */
@Component(service = Part.class, scope = ServiceScope.PROTOTYPE)
@DabcName("bnet::MbsWorker")
public final class MbsWorker extends FormatWorker {
    private static final Key<String> FILE_NAME =
            Key.ofText("MbsFileName", "", "").file();
    private static final FileKeys FILE_KEYS = FileKeys.of("Mbs", FILE_NAME, Key.ofDouble("MbsFileSizeLimit", 0, ""));
    private static final Key<String> SERVER_NAME = Key.ofText("MbsServerName", "", "");
    private static final Key<String> SERVER_KIND = Key.ofText("MbsServerKind", "", "");
    private static final String SERVER_PORT = "Splitter/Output1";
    private static final Key<String> KIND =
            Key.ofChoice("Kind", List.of("Stream", "Transport", "OldStream", "OldTransport"), "The kind of server");

    private final Setting<String> server =
            setting(Key.ofText("DoServer", "", "The builder's MBS server: Transport, Stream, or nothing"));

    @Override
    public void configure() throws Exception {
        super.configure();

        assemblyCommand(Command.of("StartServer", "Starts the MBS server anew", KIND), (assembly, arguments) -> {
            // The old server may hold the very port that the new one wants.
            stopServer(assembly);
            startServer(assembly, arguments.get(KIND));
            return Values.NONE;
        });
        assemblyCommand(
                Command.of("StopServer", "Ends the MBS server"),
                (assembly, arguments) -> Values.from(Map.of("WasOpen", stopServer(assembly))));
    }

    @Override
    String formatName() {
        return "mbs";
    }

    @Override
    String combinerClass() {
        return "mbs::CombinerModule";
    }

    @Override
    void attachSource(Assembly assembly, int index, String source, Values readout) {
        String port = "Combiner/Input" + index;
        if (isGenerator()) {
            assembly.createModule("mbs::GeneratorModule", "Readout" + index, readout);
            assembly.connect("Readout" + index + "/Output", port);
        } else if (isFile(source)) {
            assembly.attach(port, "mbs::LmdInput", Values.of(FILE_NAME, source));
        } else {
            assembly.attach(
                    port, "mbs::ClientTransport", source.isEmpty() ? Values.NONE : Values.of(SERVER_NAME, source));
        }
    }

    @Override
    boolean isFile(String source) {
        return source.contains("lmd") || source.contains("LMD");
    }

    @Override
    FileCommands files(String port) {
        return FileCommands.forWriter("mbs::LmdOutput", FILE_KEYS, port);
    }

    @Override
    protected void createStorage(Assembly assembly, String port) {
        super.createStorage(assembly, port);
        String kind = server.get();
        if (!kind.isEmpty() && !kind.equalsIgnoreCase("false")) {
            startServer(
                    assembly,
                    KIND.choices().stream()
                            .filter(kind::equalsIgnoreCase)
                            .findFirst()
                            .orElse("Stream"));
        }
    }

    private void startServer(Assembly assembly, String kind) {
        assembly.attach(SERVER_PORT, "mbs::ServerTransport", Values.of(SERVER_KIND, kind));
        noteServer(assembly);
    }

    private boolean stopServer(Assembly assembly) {
        if (splitter() == null) {
            throw new DabcException(node().name() + " builds no events; only a configured builder has a server");
        }
        return assembly.detach(SERVER_PORT);
    }

    private void noteServer(Assembly assembly) {
        Splitter splitter = splitter();
        if (splitter != null) {
            Item port = assembly.item(SERVER_PORT);
            boolean samples = Connections.read(port, SERVER_KIND.name()).endsWith("Stream")
                    && !Connections.read(port, "MbsDeliverAll").equals("true");
            splitter.setServerConfirms(!samples);
        }
    }

    @Override
    public void enable(Assembly assembly) throws Exception {
        super.enable(assembly);
        // The port may have been given a url.
        noteServer(assembly);
    }
}
