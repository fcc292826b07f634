package dabc.bnet;

import dabc.bnet.internal.flow.Wires;
import dabc.core.Buffer;
import org.osgi.annotation.versioning.ProviderType;

/** All that the senders have for one packet id, as a builder gets it: one buffer from each, in the order of their ids. */
@ProviderType
public interface Packet {
    /**
     * Makes a buffer a sender's part of a packet. A combiner's ids must ascend; they may have gaps.
     *
     * @param id from 0 to 2^62, and the same on all senders for data that belongs together
     * @param tag anything that the builder should know
     */
    static void label(Buffer part, long id, long tag) {
        part.header()
                .limit(Wires.PART_HEADER_BYTES)
                .position(0)
                .putLong(Wires.ID, id)
                .putLong(Wires.TAG, tag);
    }

    long id();

    /** How many senders have a part in it: at least one. */
    int parts();

    /** How many senders the run has. A packet with fewer parts is incomplete. */
    int senders();

    /** Whether DoHalt has ended a sender's data in or before it. What it lacks is then no loss. */
    boolean isCutByHalt();

    /** The buffer stays the packet's; {@link Buffer#share()} keeps it. */
    Buffer part(int index);

    /** The node id of a part's sender. */
    int sender(int index);

    long tag(int index);
}
