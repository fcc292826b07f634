package dabc.bnet.internal.worker;

import dabc.core.Buffer;
import dabc.core.InputPort;
import dabc.event.EventInput;
import java.util.ArrayDeque;

/** Lets an {@link EventInput} read buffers that a module already holds. It has ended whenever it is empty. */
final class QueuePort implements InputPort {
    private final ArrayDeque<Buffer> buffers = new ArrayDeque<>(2);

    void add(Buffer buffer) {
        buffers.add(buffer);
    }

    @Override
    public String name() {
        return "Input";
    }

    @Override
    public boolean isConnected() {
        return true;
    }

    @Override
    public boolean canReceive() {
        return !buffers.isEmpty();
    }

    @Override
    public Buffer receive() {
        return buffers.remove();
    }

    @Override
    public boolean hasEnded() {
        return buffers.isEmpty();
    }
}
