package dabc.mbs.internal.module;

import dabc.core.Assembly;
import dabc.core.Command;
import dabc.core.DabcName;
import dabc.core.Item;
import dabc.core.Key;
import dabc.core.Part;
import dabc.core.Reading;
import dabc.core.Values;
import dabc.event.EventFormat;
import dabc.event.build.EventCombiner;
import dabc.event.file.FileCommands;
import dabc.mbs.Mbs;
import dabc.mbs.internal.format.MbsFormat;
import dabc.mbs.internal.net.Sockets;
import java.util.Map;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ServiceScope;

/** Merges the events of several sources by their numbers, and sends them to a file, a server and a further module. */
@Component(service = Part.class, scope = ServiceScope.PROTOTYPE)
@DabcName(CombinerModule.NAME)
public final class CombinerModule extends EventCombiner {
    public static final String NAME = "mbs::CombinerModule";

    static final Key<Boolean> DO_FILE =
            Key.ofBoolean("DoFile", false, "StartMbsCombiner puts an LMD file on FileOutput");
    static final Key<Boolean> DO_SERVER =
            Key.ofBoolean("DoServer", false, "StartMbsCombiner puts an MBS server on ServerOutput");

    @Override
    protected EventFormat format() {
        return new MbsFormat();
    }

    @Override
    protected FileCommands fileCommands(EventFormat format, String port) {
        return FileCommands.forWriter(Mbs.LMD_OUTPUT, Mbs.FILE_KEYS, port);
    }

    @Override
    public void configure() throws Exception {
        super.configure();
        setting(DO_FILE);
        setting(DO_SERVER);

        assemblyCommand(
                Command.of("StartServer", "Starts the MBS server anew", Mbs.SERVER_KIND.alias("Kind"), Mbs.SERVER_PORT),
                this::startServer);
        assemblyCommand(
                Command.of("StopServer", "Ends the MBS server"),
                (assembly, arguments) -> Values.from(Map.of("WasOpen", assembly.detach(path() + "/ServerOutput"))));
    }

    private Values startServer(Assembly assembly, Values arguments) {
        Key<String> kind = Mbs.SERVER_KIND.alias("Kind");
        Values settings = arguments.has(kind) ? Values.of(Mbs.SERVER_KIND, arguments.get(kind)) : Values.NONE;
        if (arguments.has(Mbs.SERVER_PORT)) {
            settings = settings.with(Mbs.SERVER_PORT, arguments.get(Mbs.SERVER_PORT));
        }
        String port = path() + "/ServerOutput";
        Item output = assembly.item(port);
        String newKind = settings.has(Mbs.SERVER_KIND) ? settings.get(Mbs.SERVER_KIND) : output.get(Mbs.SERVER_KIND);
        int wanted =
                settings.has(Mbs.SERVER_PORT) ? settings.get(Mbs.SERVER_PORT) : output.get(Sockets.portKey(newKind));
        // Otherwise the old server stays until the new one listens, and for good if that fails.
        if (output.parameter("ListeningPort")
                .filter(held -> held.read().text().equals(Integer.toString(wanted)))
                .isPresent()) {
            assembly.detach(port);
        }
        assembly.attach(port, Mbs.SERVER, settings);
        String parameter = "ListeningPort";
        Reading reading = assembly.item(port).parameter(parameter).orElseThrow().read();
        return Values.from(Map.of(parameter, ((Reading.OfValue) reading).value()));
    }
}
