package dabc.core.internal.flow;

import static java.util.Objects.requireNonNull;

import dabc.core.Buffer;
import dabc.core.DabcException;
import dabc.core.DuplexPort;
import dabc.core.internal.memory.PooledBuffer;
import org.jspecify.annotations.Nullable;

/** A part's handle on a port. It is made by a field initializer, and bound to the port's ends afterwards. */
public final class ActorPort implements DuplexPort {
    private final String name;
    private final int inputQueueSize;
    private final int outputQueueSize;
    private PortEnds ends = new PortEnds();
    private @Nullable Actor actor;
    private @Nullable PooledBuffer lastReceived;

    /** A queue size of 0 means that the port does not go that way. */
    public ActorPort(String name, int inputQueueSize, int outputQueueSize) {
        this.name = name;
        this.inputQueueSize = inputQueueSize;
        this.outputQueueSize = outputQueueSize;
    }

    public void bind(Actor owner, PortEnds lasting) {
        actor = owner;
        ends = lasting;
    }

    public PortEnds ends() {
        return ends;
    }

    public int inputQueueSize() {
        return inputQueueSize;
    }

    public int outputQueueSize() {
        return outputQueueSize;
    }

    public boolean isInput() {
        return inputQueueSize > 0;
    }

    public boolean isOutput() {
        return outputQueueSize > 0;
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public boolean isConnected() {
        return ends.in != null || ends.out != null;
    }

    @Override
    public boolean canReceive() {
        Link link = ends.in;
        return link != null && !link.isEmpty() && !actor().isCompleting() && actor().mayContinue();
    }

    @Override
    public Buffer receive() {
        Link link = ends.in;
        PooledBuffer buffer = link == null ? null : link.poll();
        if (buffer == null) {
            throw new DabcException("there is no buffer in port " + name + "; ask canReceive() first");
        }
        actor().moved();
        ends.received.count(buffer);
        ends.tap.offer(buffer);
        lastReceived = buffer;
        return buffer;
    }

    @Override
    public boolean hasEnded() {
        Link link = ends.in;
        return link == null || link.hasEnded();
    }

    @Override
    public boolean canSend() {
        if (actor().isCompleting()) {
            // What does not fit waits in the port, so that a replacement need not wait for those downstream.
            return actor().holdsInput();
        }
        Link link = ends.out;
        if (link != null && !link.canOffer()) {
            actor().refused();
            return false;
        }
        return actor().mayContinue();
    }

    @Override
    public void send(Buffer sent) {
        PooledBuffer buffer = (PooledBuffer) sent;
        buffer.checkSendable();
        Link link = ends.out;
        actor().moved();
        if (link == null) {
            ends.discarded.count(buffer);
            buffer.release();
        } else {
            ends.sent.count(buffer);
            ends.tap.offer(buffer);
            link.offer(buffer);
        }
    }

    @Override
    public void sendCopy(Buffer buffer) {
        if (ends.out == null) {
            ends.notCopied.add(buffer.events());
        } else {
            send(buffer.share());
            ends.copied.add(buffer.events());
        }
    }

    boolean stillHoldsLastReceived() {
        return lastReceived != null && lastReceived.isHeldBy(actor());
    }

    private Actor actor() {
        return requireNonNull(actor, "a port cannot be used before configure()");
    }
}
