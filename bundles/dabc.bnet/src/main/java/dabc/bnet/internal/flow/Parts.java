package dabc.bnet.internal.flow;

import dabc.bnet.Packet;
import dabc.core.Buffer;
import dabc.core.InputPort;
import java.util.ArrayList;
import java.util.List;

/** The packet that a builder has in hand. */
public final class Parts implements Packet {
    private final List<Buffer> buffers = new ArrayList<>();

    /** Says whether the packet is whole. */
    public boolean fillFrom(InputPort port) {
        while (!isWhole() && port.canReceive()) {
            buffers.add(port.receive());
        }
        return isWhole();
    }

    private boolean isWhole() {
        return !buffers.isEmpty() && buffers.size() == part(0).header().getShort(Wires.PARTS);
    }

    public void release() {
        while (!buffers.isEmpty()) {
            buffers.remove(buffers.size() - 1).release();
        }
    }

    @Override
    public long id() {
        return part(0).header().getLong(Wires.ID);
    }

    @Override
    public int parts() {
        return buffers.size();
    }

    @Override
    public int senders() {
        return part(0).header().getShort(Wires.SENDERS);
    }

    @Override
    public boolean isCutByHalt() {
        return has(0, Wires.CUT_BY_HALT);
    }

    /** Whether its one part must be joined with no other. */
    public boolean isAlone() {
        return has(0, Wires.ALONE);
    }

    /** Whether this part is the first of a sender whose start may be ragged. */
    public boolean isFirst(int index) {
        return has(index, Wires.FIRST_OF_SENDER);
    }

    /** Whether all senders that have no part in it begin later, at a ragged start. */
    public boolean isBeforeStartOfAbsent() {
        return has(0, Wires.BEFORE_START_OF_ABSENT);
    }

    private boolean has(int index, int flag) {
        return (part(index).header().get(Wires.FLAGS) & flag) != 0;
    }

    @Override
    public Buffer part(int index) {
        return buffers.get(index);
    }

    @Override
    public int sender(int index) {
        return part(index).header().getShort(Wires.SENDER);
    }

    @Override
    public long tag(int index) {
        return part(index).header().getLong(Wires.TAG);
    }
}
