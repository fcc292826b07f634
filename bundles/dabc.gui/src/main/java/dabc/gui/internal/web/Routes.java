package dabc.gui.internal.web;

import dabc.gui.internal.access.Refusal;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Which method and path does what, and who may ask for it. */
final class Routes {
    enum Need {
        /** Anyone who was admitted. */
        LOOK,
        /** An operator, also in the monitoring mode. */
        KEEP,
        /** An operator, unless the control room only monitors. */
        COMMAND
    }

    /** Gives what is sent as JSON, or null if it has answered by itself. */
    @FunctionalInterface
    interface Handler {
        @Nullable
        Object handle(Exchange exchange) throws IOException, InterruptedException, ExecutionException;
    }

    record Match(Need need, Handler handler, List<String> parts) {}

    private record Route(String method, Pattern path, Need need, Handler handler) {}

    private final List<Route> routes = new ArrayList<>();

    /** In the path, {@code {}} stands for one step and {@code {...}} for all the rest. */
    void add(String method, String path, Need need, Handler handler) {
        routes.add(new Route(
                method, Pattern.compile(path.replace("{...}", "(.+)").replace("{}", "([^/]+)")), need, handler));
    }

    void get(String path, Handler handler) {
        add("GET", path, Need.LOOK, handler);
    }

    Match find(String method, String path) {
        List<String> others = new ArrayList<>();
        for (Route route : routes) {
            Matcher match = route.path().matcher(path);
            if (match.matches() && route.method().equals(method.equals("HEAD") ? "GET" : method)) {
                List<String> parts = IntStream.rangeClosed(1, match.groupCount())
                        .mapToObj(match::group)
                        .toList();
                return new Match(route.need(), route.handler(), parts);
            } else if (match.matches()) {
                others.add(route.method());
            }
        }
        throw others.isEmpty()
                ? new Refusal(404, "there is nothing at " + path)
                : new Refusal(405, path + " takes " + String.join(" or ", others));
    }
}
