package dabc.gui.internal.web;

import dabc.gui.internal.access.Refusal;
import dabc.gui.internal.access.User;
import dabc.gui.internal.board.Topic;
import dabc.gui.internal.model.History;
import dabc.gui.internal.model.Room;
import dabc.gui.internal.store.Layouts;
import java.lang.System.Logger.Level;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** The routes that reach no node: the board's lists, history, alarms and the layout. */
final class ViewRoutes {
    private static final int MOST_SERIES = 100;

    /** @param panels the ids of the plug-in panels */
    record Session(int version, String user, String role, boolean mayCommand, List<String> panels) {}

    private final Room room;
    private final Layouts layouts;
    private final Plugins plugins;
    private final boolean onlyMonitors;

    ViewRoutes(Room room, Layouts layouts, Plugins plugins, boolean onlyMonitors) {
        this.room = room;
        this.layouts = layouts;
        this.plugins = plugins;
        this.onlyMonitors = onlyMonitors;
    }

    void addTo(Routes routes) {
        for (Topic topic : Topic.values()) {
            routes.get("/api/" + topic.label(), exchange -> {
                List<Object> items = room.board.items(topic, Object.class);
                return topic == Topic.STATUS ? items.get(0) : items;
            });
        }
        routes.get("/api/session", exchange -> sessionOf(exchange.user));
        routes.get("/api/history", this::history);
        routes.get("/api/layout", exchange -> layouts.load());
        routes.add("PUT", "/api/layout", Routes.Need.KEEP, exchange -> {
            Path file = layouts.save(exchange.body());
            room.journal.note(Level.INFO, exchange.user.name() + " saves the layout as " + file);
            return Map.of("ok", true, "file", file.toString());
        });
        routes.add("POST", "/api/refresh", Routes.Need.LOOK, exchange -> {
            room.refresh();
            return Outcome.OK;
        });
        routes.add("POST", "/api/alarms/acknowledge", Routes.Need.KEEP, exchange -> {
            room.alarms.acknowledge(Exchange.text(exchange.body(), "id"), exchange.user.name());
            return Outcome.OK;
        });
    }

    private Session sessionOf(User user) {
        String role = user.isOperator() ? "operator" : "observer";
        return new Session(1, user.name(), role, user.isOperator() && !onlyMonitors, plugins.panels());
    }

    private Map<String, History.Series> history(Exchange exchange) {
        String seconds = Objects.requireNonNullElse(exchange.request.getParameter("seconds"), "600");
        if (!seconds.matches("[1-9][0-9]{0,5}") || Integer.parseInt(seconds) > History.LONGEST_S) {
            throw new Refusal(400, "seconds must be from 1 to " + History.LONGEST_S);
        }
        String[] names = exchange.request.getParameterValues("name");
        if (names == null || names.length > MOST_SERIES) {
            throw new Refusal(400, "the query needs name, from 1 to " + MOST_SERIES + " times");
        }
        Map<String, History.Series> series = new LinkedHashMap<>();
        for (String name : names) {
            room.history.of(name, Integer.parseInt(seconds)).ifPresent(found -> series.put(name, found));
        }
        return series;
    }
}
