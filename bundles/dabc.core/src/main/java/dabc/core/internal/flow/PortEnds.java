package dabc.core.internal.flow;

import dabc.core.Counter;
import java.util.ArrayDeque;
import org.jspecify.annotations.Nullable;

/** The lasting part of a port: its links and counters. A module that replaces another takes these over. */
public final class PortEnds {
    public final Traffic received = new Traffic("Received", "taken from this port");
    public final Traffic sent = new Traffic("Sent", "sent through this port");
    public final Traffic discarded = new Traffic("Discarded", "sent while nothing was connected");

    /** Of the events sent, those that were copies. */
    public final Counter copied = new Counter("EventsCopied", "events", "Events sent as copies");

    /** Events of which a copy was offered while nothing was connected. */
    public final Counter notCopied = new Counter("EventsNotCopied", "events", "Copies that nothing was connected for");

    public final Tap tap = new Tap();

    // Changed only on the actor's thread, or before it is open.
    volatile @Nullable Link in;
    volatile @Nullable Link out;

    /** Links that were taken off this port while buffers still waited for room in them. The actor's thread only. */
    final ArrayDeque<Link> retiring = new ArrayDeque<>(2);

    public @Nullable Link in() {
        return in;
    }

    public @Nullable Link out() {
        return out;
    }

    public void setIn(Link link) {
        in = link;
    }

    /** From now on buffers go to this link. The one before it gets all that was sent to it, and then ends. */
    public void setOut(@Nullable Link link) {
        Link old = out;
        out = link;
        if (old != null) {
            old.end();
            retiring.add(old);
        }
    }

    void flush() {
        Link link = out;
        if (link != null) {
            link.flush();
        }
        while (!retiring.isEmpty() && retiring.element().flush()) {
            retiring.remove();
        }
    }
}
