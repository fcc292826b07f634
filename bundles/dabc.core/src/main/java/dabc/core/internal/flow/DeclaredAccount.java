package dabc.core.internal.flow;

import dabc.core.Account;
import dabc.core.Counter;
import dabc.core.OutputPort;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CopyOnWriteArraySet;

/** The one implementation of {@link Account}. Any thread. */
public final class DeclaredAccount implements Account {
    public enum Role {
        SENT,
        CONFIRMED,
        RECEIVED,
        MAY_DIFFER
    }

    /** A counter's part in a route between nodes. */
    public record RouteCounter(String route, Role role, Counter counter) {}

    private final List<RouteCounter> routes = new CopyOnWriteArrayList<>();

    private final Set<String> fileOutputs = new CopyOnWriteArraySet<>();

    /** By their names. */
    public Set<String> fileOutputs() {
        return fileOutputs;
    }

    @Override
    public Account recordsThrough(OutputPort fileOutput) {
        fileOutputs.add(fileOutput.name());
        return this;
    }

    public List<RouteCounter> routes() {
        return routes;
    }

    @Override
    public Account sends(String route, Counter sent) {
        return add(route, Role.SENT, sent);
    }

    @Override
    public Account receives(String route, Counter received) {
        return add(route, Role.RECEIVED, received);
    }

    @Override
    public Account mayDiffer(String route, Counter cause) {
        return add(route, Role.MAY_DIFFER, cause);
    }

    @Override
    public Account delivers(String route, Counter confirmed) {
        return add(route, Role.CONFIRMED, confirmed);
    }

    private Account add(String route, Role role, Counter counter) {
        routes.add(new RouteCounter(route, role, counter));
        return this;
    }
}
