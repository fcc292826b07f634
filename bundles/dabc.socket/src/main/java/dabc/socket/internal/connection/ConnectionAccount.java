package dabc.socket.internal.connection;

import dabc.core.Account;
import dabc.core.Buffer;
import dabc.core.Counter;
import java.util.List;

/** Where the events of one end of a connection have gone. The connection's thread counts. */
final class ConnectionAccount {
    final Counter transmitted =
            new Counter("EventsTransmitted", Counter.Kind.DELIVERED, "events", "Events that were given to the network");
    final Counter arrived =
            new Counter("EventsArrived", Counter.Kind.TAKEN, "events", "Events that came from the network");
    final Counter breaks;
    final Counter inDoubt =
            new Counter("BuffersInDoubt", Counter.Kind.FAULT, "buffers", "Buffers that were under way at a break");

    private final Counter buffersUnsent =
            new Counter("BuffersUnsent", "buffers", "Buffers that were given up without a connection");
    private final Counter eventsUnsent;

    /**
     * @param repeats whether the module hears of breaks, and sends again what did not arrive
     * @param receives whether data comes in, so that this end cannot know what a break has cost
     */
    ConnectionAccount(boolean repeats, boolean receives) {
        breaks = new Counter(
                "Breaks",
                receives && !repeats ? Counter.Kind.FAULT : Counter.Kind.PLAIN,
                "",
                "How often the connection was lost");
        eventsUnsent = new Counter(
                "EventsUnsent",
                repeats ? Counter.Kind.LEFT_OUT : Counter.Kind.LOST,
                "events",
                "Events in the buffers that were given up");
    }

    List<Counter> counters() {
        return List.of(breaks, inDoubt, buffersUnsent, eventsUnsent, transmitted, arrived);
    }

    /** Has core compare both directions with what the other end has counted. */
    void declareRoutes(Account account, int self, int peer, String channel) {
        String outward = route(self, peer, channel);
        String inward = route(peer, self, channel);
        account.sends(outward, transmitted).mayDiffer(outward, breaks);
        account.receives(inward, arrived).mayDiffer(inward, breaks);
    }

    private static String route(int from, int to, String channel) {
        return "from node " + from + " to node " + to + (channel.isEmpty() ? "" : " on the channel " + channel);
    }

    /** Counts the buffer, and releases it. */
    void giveUp(Buffer buffer) {
        buffersUnsent.increment();
        eventsUnsent.add(buffer.events());
        buffer.release();
    }

    boolean hasUnsent() {
        return buffersUnsent.get() > 0;
    }

    String unsent() {
        return eventsUnsent.get() + " events in " + buffersUnsent.get() + " buffers";
    }
}
