package dabc.gui.internal;

import dabc.core.DabcException;
import dabc.core.DabcName;
import dabc.core.control.ControlRoom;
import dabc.core.control.Nodes;
import dabc.dim.DimSettings;
import dabc.dim.node.Token;
import dabc.gui.internal.access.Gate;
import dabc.gui.internal.board.Topic;
import dabc.gui.internal.model.Room;
import dabc.gui.internal.panel.ControlPanels;
import dabc.gui.internal.store.Layouts;
import dabc.gui.internal.web.RoomServlet;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.net.InetAddress;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Objects;
import java.util.Set;
import org.osgi.framework.BundleContext;
import org.osgi.service.cm.ConfigurationAdmin;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** Opens control rooms. Closing one leaves the nodes alone. */
@Component(service = {ControlRoom.class, Sites.class})
@DabcName(ControlRoom.NAME)
public final class Sites implements ControlRoom {
    private final BundleContext context;
    private final ConfigurationAdmin admin;
    private final Nodes nodes;

    @Activate
    public Sites(BundleContext context, @Reference ConfigurationAdmin admin, @Reference Nodes nodes) {
        this.nodes = nodes;
        this.context = context;
        this.admin = admin;
    }

    @Override
    public Site open(String nameServer, Path folder) {
        Listening anyPort = new Listening(InetAddress.getLoopbackAddress(), 0, null, "");
        return open(new Arrangement(nameServer, anyPort, null, Set.of(), Set.of("dabc"), folder, line -> {}));
    }

    Site open(Arrangement arrangement) {
        Listening listening = arrangement.listening().checked();
        Deque<Runnable> endings = new ArrayDeque<>();
        Site site = new Site() {
            @Override
            public String address() {
                return listening.url();
            }

            @Override
            public void close() {
                endings.forEach(Runnable::run);
            }
        };
        try {
            DimSettings settings =
                    DimSettings.fromEnvironment(System.getenv()).withNameServers(arrangement.nameServer());
            Room room = new Room(settings, Token.fromEnvironment(), arrangement.record(), Room.PATIENCE);
            endings.push(room::close);
            ControlPanels panels = arrangement.panels().isEmpty() ? null : openPanels(room, arrangement);
            if (panels != null) {
                endings.push(panels::close);
            }
            Gate gate = new Gate(
                    arrangement.users(),
                    listening.names(),
                    arrangement.aliases(),
                    text -> room.journal.note(Level.WARNING, text));
            Layouts layouts = new Layouts(System.getenv(), arrangement.folder());
            RoomServlet servlet = new RoomServlet(gate, room, panels, layouts, new BundlePlugins(context, nodes));
            endings.push(new FelixHttp(context, admin, listening, servlet)::close);
            endings.push(servlet::endStreams);
            return site;
        } catch (IOException | InterruptedException | RuntimeException e) {
            site.close();
            throw new DabcException(
                    e instanceof IllegalArgumentException ? String.valueOf(e.getMessage()) : DabcException.describe(e),
                    e);
        }
    }

    private ControlPanels openPanels(Room room, Arrangement arrangement) {
        ControlPanels panels = new ControlPanels(
                room.experiment,
                Token.fromEnvironment(),
                System.getenv(),
                arrangement.folder(),
                Path.of(Objects.requireNonNullElse(context.getProperty("dabc.home"), ".")),
                arrangement.panels(),
                room.journal::note);
        room.addDuty(() -> panels.views().forEach(view -> room.board.put(Topic.PANELS, view.id(), view)));
        return panels;
    }
}
