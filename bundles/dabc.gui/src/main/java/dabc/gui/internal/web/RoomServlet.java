package dabc.gui.internal.web;

import dabc.core.DabcException;
import dabc.gui.internal.access.Gate;
import dabc.gui.internal.access.Refusal;
import dabc.gui.internal.access.User;
import dabc.gui.internal.model.Room;
import dabc.gui.internal.model.UnknownNameException;
import dabc.gui.internal.panel.ControlPanels;
import dabc.gui.internal.store.Layouts;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import org.jspecify.annotations.Nullable;

/** Admits each request, finds its route, and turns what fails into a status and a reason. */
public final class RoomServlet extends HttpServlet {
    private final Gate gate;
    private final Room room;
    private final boolean onlyMonitors;
    private final Routes routes = new Routes();
    private final Pages pages;
    private final EventStreams streams;

    /** @param panels null in the monitoring mode */
    public RoomServlet(Gate gate, Room room, @Nullable ControlPanels panels, Layouts layouts, Plugins plugins) {
        this.gate = gate;
        this.room = room;
        onlyMonitors = panels == null;
        pages = new Pages(plugins);
        streams = new EventStreams(room.board);
        pages.addTo(routes);
        routes.get("/api/events", streams::serve);
        routes.get("/metrics", new Metrics(room)::serve);
        new ViewRoutes(room, layouts, plugins, onlyMonitors).addTo(routes);
        new NodeRoutes(room, plugins).addTo(routes);
        new PanelRoutes(room, panels).addTo(routes);
    }

    @Override
    protected void service(HttpServletRequest request, HttpServletResponse response) throws IOException {
        response.setHeader("Content-Security-Policy", pages.policy());
        response.setHeader("X-Content-Type-Options", "nosniff");
        response.setHeader("Cache-Control", "no-store");
        try {
            User user = gate.admit(request);
            String path = request.getServletPath() + Objects.requireNonNullElse(request.getPathInfo(), "");
            Routes.Match match = routes.find(request.getMethod(), path);
            authorize(user, match.need(), request.getMethod() + " " + path);
            Object answer = match.handler().handle(new Exchange(request, response, user, match.parts()));
            if (answer != null) {
                Exchange.sendJson(response, answer);
            }
        } catch (ExecutionException e) {
            refuse(response, Objects.requireNonNullElse(e.getCause(), e));
        } catch (RuntimeException e) {
            refuse(response, e);
        } catch (InterruptedException e) {
            refuse(response, new Refusal(503, "the control room is ending"));
        }
    }

    private void authorize(User user, Routes.Need need, String what) {
        if (need == Routes.Need.LOOK || (user.isOperator() && (need == Routes.Need.KEEP || !onlyMonitors))) {
            return;
        }
        room.journal.note(Level.WARNING, user.name() + " is refused: " + what);
        throw new Refusal(403, user.isOperator() ? "this control room only monitors" : "only an operator may do that");
    }

    private static void refuse(HttpServletResponse response, Throwable failure) throws IOException {
        if (response.isCommitted()) {
            return;
        }
        int status = statusOf(failure);
        if (status == 401) {
            response.setHeader("WWW-Authenticate", "Basic realm=\"DABC control room\", charset=\"UTF-8\"");
        }
        response.setStatus(status);
        Exchange.sendJson(response, Outcome.failed(null, failure));
    }

    private static int statusOf(Throwable failure) {
        if (failure instanceof Refusal refusal) {
            return refusal.status;
        }
        if (failure instanceof UnknownNameException) {
            return 404;
        }
        if (failure instanceof DabcException || failure instanceof CancellationException) {
            return 409;
        }
        return failure instanceof IOException ? 502 : 500;
    }

    /** Ends the event streams, for which the server would wait. */
    public void endStreams() {
        streams.end();
    }
}
