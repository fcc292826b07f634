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
        return part(0).header().get(Wires.CUT_BY_HALT) == 1;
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
