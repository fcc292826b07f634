package dabc.roc.internal.event;

import dabc.core.Buffer;
import dabc.core.InputPort;
import dabc.core.OutputPort;
import dabc.core.Pool;
import dabc.fuzz.Fuzzing;
import dabc.fuzz.HeapBuffer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayDeque;
import java.util.Queue;

/** A queue and a pool without limits. Starting a node for each input would take a thousand times as long. */
final class HeapPort implements InputPort, OutputPort, Pool {
    private final Queue<Buffer> queue = new ArrayDeque<>();

    void add(ByteBuffer data) {
        queue.add(new HeapBuffer(data).buffer);
    }

    ByteBuffer content() {
        return ByteBuffer.wrap(Fuzzing.join(queue.stream().map(Buffer::data).toArray(ByteBuffer[]::new)))
                .order(ByteOrder.LITTLE_ENDIAN);
    }

    @Override
    public String name() {
        return "Port";
    }

    @Override
    public boolean isConnected() {
        return true;
    }

    @Override
    public boolean canReceive() {
        return !queue.isEmpty();
    }

    @Override
    public Buffer receive() {
        return queue.remove();
    }

    @Override
    public boolean hasEnded() {
        return queue.isEmpty();
    }

    @Override
    public boolean canSend() {
        return true;
    }

    @Override
    public void send(Buffer buffer) {
        queue.add(buffer);
    }

    @Override
    public int bufferSize() {
        return 256;
    }

    @Override
    public Buffer take() {
        return take(bufferSize());
    }

    @Override
    public Buffer take(int sizeBytes) {
        return new HeapBuffer(ByteBuffer.allocate(sizeBytes)).buffer;
    }
}
