package dabc.core;

import org.osgi.annotation.versioning.ProviderType;

/**
 * A module's or transport's promise to say where all that it took has gone. At the end of a run core checks
 *
 * <pre>
 * received + TAKEN + BUILT  =  sent + written + USED + DELIVERED + LEFT_OUT + HELD + LOST
 * </pre>
 *
 * and any difference makes the run incomplete. The terms in capitals are the part's counters of that {@link
 * Counter.Kind}. Core counts the others itself: <i>received</i> and <i>sent</i> from {@link Buffer#events()} at the
 * ports, leaving out {@link OutputPort#sendCopy copies}, and <i>written</i> from the part's {@link DataFile}s.
 *
 * <p>A part has an account as soon as one of its counters is a term of this sum. So a filter needs one line:
 *
 * <pre>{@code
 * private final Counter rejected = counter("EventsRejected", Counter.Kind.LEFT_OUT, "events", "Below the threshold");
 * }</pre>
 *
 * A part that needs no such counter calls {@link Processor#declareAccount()}. Any other is listed as unchecked. A
 * source, which has no input, need not count what it has TAKEN; if it does, that is checked too.
 *
 * <p>Counters with another unit than {@link #EVENTS} form a sum of their own for each unit, with PASSED in place of
 * <i>sent</i>. It is checked if one of them is TAKEN or BUILT.
 *
 * <p>Four methods are for parts that send data to other nodes. A <i>route</i> is any name that both ends use. In
 * the record of a cluster, all that was sent on a route must have been received. The counters may be of any kind.
 */
@ProviderType
public interface Account {
    /** The unit of the counters that are checked against the ports. */
    String EVENTS = "events";

    /**
     * Names an output that is meant for a file. Events that pass while nothing is connected to it count as not recorded,
     * even if another output takes them. Without this, core knows such an output only once it has had a file.
     */
    Account recordsThrough(OutputPort fileOutput);

    Account sends(String route, Counter sent);

    Account receives(String route, Counter received);

    /** Once this counter is above 0, as after a broken connection, the route's two ends may differ. */
    Account mayDiffer(String route, Counter cause);

    /** As {@link #sends}, for what the other end has confirmed: more may have been received, but never less. */
    Account delivers(String route, Counter confirmed);
}
