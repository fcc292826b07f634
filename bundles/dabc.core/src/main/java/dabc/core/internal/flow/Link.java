package dabc.core.internal.flow;

import static java.util.Objects.requireNonNull;

import dabc.core.internal.memory.Holder;
import dabc.core.internal.memory.PooledBuffer;
import java.util.ArrayDeque;
import java.util.concurrent.atomic.AtomicLong;
import org.jctools.queues.atomic.SpscAtomicArrayQueue;
import org.jspecify.annotations.Nullable;

/** The bounded queue from one actor to another. It belongs to the node, and outlives the modules at its ends. */
public final class Link implements Holder {
    private final String name;
    private final int capacity;
    private final Actor producer;
    private final Actor consumer;
    private final boolean crossesThreads;
    private final SpscAtomicArrayQueue<PooledBuffer> queue;
    private final Traffic unprocessed = new Traffic("Unprocessed", "that nobody took from the queue");

    // The queue rounds its size up to a power of two, so the fill is counted here.
    private final AtomicLong offered = new AtomicLong();
    private final AtomicLong polled = new AtomicLong();

    /** What was sent while the queue was full. The producer's thread only. */
    private final ArrayDeque<PooledBuffer> overflow = new ArrayDeque<>();

    private volatile boolean producerWaits;
    private volatile boolean ended;
    private volatile boolean feedback;
    private boolean ending;

    public Link(String name, int capacity, Actor producer, Actor consumer) {
        this.name = name;
        this.capacity = capacity;
        this.producer = producer;
        this.consumer = consumer;
        this.crossesThreads = producer.worker() != consumer.worker();
        this.queue = new SpscAtomicArrayQueue<>(capacity);
    }

    @Override
    public String holderName() {
        return name;
    }

    @Override
    public boolean isQueue() {
        return true;
    }

    public Actor producer() {
        return producer;
    }

    public Actor consumer() {
        return consumer;
    }

    public int capacity() {
        return capacity;
    }

    public int fill() {
        long out = polled.getAcquire();
        return (int) Math.max(0, Math.min(capacity, offered.getAcquire() - out));
    }

    public Traffic unprocessed() {
        return unprocessed;
    }

    /** Whether it has ended, and all that went in has been taken out. */
    public boolean isSettled() {
        return ended && fill() == 0 && unprocessed.buffers.get() == 0;
    }

    /** Marks a link that closes a loop. Its end would wait for itself, so it counts as ended whenever it is empty. */
    public void markAsFeedback() {
        feedback = true;
    }

    // The producer's side.

    boolean canOffer() {
        return flush() && hasRoom();
    }

    void offer(PooledBuffer buffer) {
        buffer.handTo(this);
        if (canOffer()) {
            enqueue(buffer);
        } else {
            overflow.add(buffer);
        }
    }

    /** Moves waiting buffers into the queue, and says whether none is left. */
    boolean flush() {
        while (!overflow.isEmpty()) {
            if (!hasRoom()) {
                return false;
            }
            enqueue(overflow.remove());
        }
        if (ending && !ended) {
            ended = true;
            consumer.signal();
        }
        return true;
    }

    /** Nothing more will be offered. The consumer learns of it after the last buffer. */
    void end() {
        ending = true;
        flush();
    }

    private boolean hasRoom() {
        if (offered.getPlain() - polled.getAcquire() < capacity) {
            return true;
        }
        if (!crossesThreads) {
            return false;
        }
        // Ask to be told, then look again: the consumer may have made room in between.
        producerWaits = true;
        return offered.getPlain() - polled.get() < capacity;
    }

    private void enqueue(PooledBuffer buffer) {
        queue.offer(buffer);
        offered.setRelease(offered.getPlain() + 1);
        consumer.signal();
    }

    // The consumer's side.

    boolean isEmpty() {
        return queue.peek() == null;
    }

    boolean hasEnded() {
        return (ended || feedback) && isEmpty();
    }

    @Nullable
    PooledBuffer poll() {
        PooledBuffer buffer = queue.poll();
        if (buffer == null) {
            return null;
        }
        buffer.handTo(consumer);
        if (crossesThreads) {
            polled.set(polled.getPlain() + 1);
            if (producerWaits) {
                producerWaits = false;
                producer.signal();
            }
        } else {
            polled.setRelease(polled.getPlain() + 1);
            producer.signal();
        }
        return buffer;
    }

    void discardQueued() {
        for (int left = capacity; left > 0 && !isEmpty(); left--) {
            discard(requireNonNull(poll()));
        }
    }

    /** Counts and releases all that is left. Both ends must have been closed. */
    public void discardAll() {
        discardQueued();
        for (PooledBuffer buffer = overflow.poll(); buffer != null; buffer = overflow.poll()) {
            buffer.handTo(consumer);
            discard(buffer);
        }
    }

    private void discard(PooledBuffer buffer) {
        unprocessed.count(buffer);
        buffer.release();
    }
}
