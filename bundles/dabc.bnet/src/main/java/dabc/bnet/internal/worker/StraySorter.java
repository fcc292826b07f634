package dabc.bnet.internal.worker;

import static java.util.Objects.requireNonNull;

import dabc.core.Buffer;
import dabc.core.InputPort;
import dabc.event.EventOutput;
import org.jspecify.annotations.Nullable;

/** A port without the buffers that the reader's combiner has marked as strays. Those go to {@link #strays}. */
final class StraySorter implements InputPort {
    final QueuePort strays = new QueuePort();

    private final InputPort port;
    private @Nullable Buffer next;

    StraySorter(InputPort port) {
        this.port = port;
    }

    @Override
    public String name() {
        return port.name();
    }

    @Override
    public boolean isConnected() {
        return port.isConnected();
    }

    @Override
    public boolean canReceive() {
        while (next == null && port.canReceive()) {
            Buffer buffer = port.receive();
            if (EventOutput.holdsStrays(buffer)) {
                strays.add(buffer);
            } else {
                next = buffer;
            }
        }
        return next != null;
    }

    @Override
    public Buffer receive() {
        Buffer buffer = requireNonNull(next);
        next = null;
        return buffer;
    }

    @Override
    public boolean hasEnded() {
        return next == null && port.hasEnded();
    }

    /** At close, gives the buffer that it holds to the strays. */
    void giveUp() {
        if (next != null) {
            strays.add(receive());
        }
    }
}
