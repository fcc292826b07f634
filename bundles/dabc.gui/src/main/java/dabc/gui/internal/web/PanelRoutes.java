package dabc.gui.internal.web;

import static java.util.Objects.requireNonNull;

import dabc.gui.internal.model.Room;
import dabc.gui.internal.panel.ControlPanels;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import org.jspecify.annotations.Nullable;

/** The routes of the control panels. */
final class PanelRoutes {
    private final Room room;
    private final @Nullable ControlPanels panels;

    /** @param panels null in the monitoring mode, in which these routes are refused before they are reached */
    PanelRoutes(Room room, @Nullable ControlPanels panels) {
        this.room = room;
        this.panels = panels;
    }

    void addTo(Routes routes) {
        routes.add("PUT", "/api/panels/{}", Routes.Need.COMMAND, exchange -> {
            Map<String, String> fields = Exchange.texts(exchange.body());
            requireNonNull(panels).edit(exchange.part(0), fields);
            room.journal.note(System.Logger.Level.INFO, exchange.user.name() + " enters " + fields);
            return shown();
        });
        routes.add("POST", "/api/panels/{}/buttons/{}", Routes.Need.COMMAND, exchange -> {
            CompletableFuture<Void> sequence =
                    requireNonNull(panels).press(exchange.part(0), exchange.part(1), exchange.user.name());
            if (!"false".equals(exchange.request.getParameter("wait"))) {
                sequence.get();
            }
            return shown();
        });
        routes.add("POST", "/api/panels/{}/cancel", Routes.Need.COMMAND, exchange -> {
            requireNonNull(panels).cancel(exchange.part(0), exchange.user.name());
            return shown();
        });
    }

    private Outcome shown() throws InterruptedException, ExecutionException {
        room.catchUp();
        return Outcome.OK;
    }
}
