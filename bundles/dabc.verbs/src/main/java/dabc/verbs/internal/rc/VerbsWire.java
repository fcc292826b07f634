package dabc.verbs.internal.rc;

import static java.util.Objects.requireNonNull;

import dabc.core.Buffer;
import dabc.socket.Descriptor;
import dabc.socket.Wire;
import dabc.verbs.internal.queue.Completions;
import dabc.verbs.internal.queue.Endpoint;
import dabc.verbs.internal.queue.ReceiveQueue;
import dabc.verbs.internal.queue.SendQueue;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import org.jspecify.annotations.Nullable;

/**
 * One buffer per message on a reliable connection. A message without a buffer ends after 12 bytes, and each end's first
 * is such a one. Little-endian:
 *
 * <pre>
 *  0  the protocol's word (64 bits)
 *  8  the limit of {@link WordCredits}
 * 12  a descriptor, padded
 * 96  the payload
 * </pre>
 */
final class VerbsWire implements Wire, Completions.Handler {
    static final int WORD_BYTES = 12;

    private static final int HEAD_BYTES = 96;

    private final Endpoint endpoint;
    private final SendQueue sends;
    private final WordCredits wordCredits = new WordCredits();
    private final ArrayDeque<Buffer> waiting = new ArrayDeque<>(LARGEST_BATCH);
    private @Nullable Owner owner;
    private @Nullable ReceiveQueue receives;

    /** Where the peer's first message lands; null once it has. */
    private @Nullable ByteBuffer opening;

    private long buffersPosted;
    private long buffersReceived;
    private boolean hasSpoken;
    private long word;
    private long wordSpoken;
    private boolean owesWord;

    VerbsWire(Endpoint endpoint, ByteBuffer opening) throws IOException {
        this.endpoint = endpoint;
        this.opening = opening;
        sends = new SendQueue(endpoint, HEAD_BYTES);
    }

    @Override
    public void open(Owner newOwner) {
        owner = newOwner;
        receives = new ReceiveQueue(endpoint, newOwner.poolSize(), HEAD_BYTES, 0);
        endpoint.onEvent(newOwner::requestPoll);
        newOwner.requestPoll();
    }

    @Override
    public boolean canPost() {
        return receives != null && receives.hasRoom();
    }

    @Override
    public void post(Buffer empty) throws IOException {
        requireNonNull(receives).post(empty);
        if (++buffersPosted <= WordCredits.SPARE_BUFFERS) {
            wordCredits.posted();
        }
    }

    @Override
    public boolean canSend() {
        return waiting.isEmpty();
    }

    @Override
    public boolean isFlushed() {
        return waiting.isEmpty() && !owesWord && sends.isIdle();
    }

    @Override
    public void send(Buffer[] buffers, int count, long newWord) throws IOException {
        for (int i = 0; i < count; i++) {
            waiting.add(buffers[i]);
        }
        word = newWord;
        owesWord = true;
        postSends();
    }

    private void postSends() throws IOException {
        if (!hasSpoken && wordCredits.maySend()) {
            hasSpoken = true;
            postMessage(null);
        }
        while (hasSpoken && !waiting.isEmpty() && sends.accepts(waiting.element())) {
            postMessage(waiting.remove());
        }
        if (waiting.isEmpty() && (owesWord || wordCredits.areDue()) && wordCredits.maySend() && sends.hasRoom()) {
            postMessage(null);
        }
    }

    private void postMessage(@Nullable Buffer buffer) throws IOException {
        // A word must not arrive before the buffers that were sent with it.
        boolean last = waiting.isEmpty();
        if (last) {
            wordSpoken = word;
            owesWord = false;
        }
        ByteBuffer head = sends.head().putLong(wordSpoken).putInt(wordCredits.announce(buffer != null));
        if (buffer != null) {
            Descriptor.write(buffer, head);
        }
        sends.post(buffer == null ? WORD_BYTES : HEAD_BYTES, buffer, last);
    }

    @Override
    public void poll() throws IOException {
        // Read first, and thrown last: what arrived before the end, such as a goodbye, must be seen.
        String ending = endpoint.ending();
        if (endpoint.completions().poll(this)) {
            requireNonNull(owner).requestPoll();
        } else if (ending != null) {
            throw new IOException(ending);
        }
        if (ending == null) {
            postSends();
        }
    }

    @Override
    public void sent(long id) {
        sends.completed(id);
        // With large buffers queued ahead of the heartbeats, this is the sign of life. Credits put an end to it.
        requireNonNull(owner).heard();
    }

    @Override
    public void received(int bytes) throws IOException {
        requireNonNull(owner).heard();
        ByteBuffer first = opening;
        if (first != null) {
            opening = null;
            if (bytes != WORD_BYTES) {
                throw new IOException("it began with a message of " + bytes + " bytes");
            }
            takeWord(first, false);
            return;
        }
        ReceiveQueue.Slot slot = requireNonNull(receives).take();
        if (bytes == WORD_BYTES) {
            // The head is read first, since the next message may land in it.
            try {
                takeWord(slot.head(), false);
            } finally {
                receives.post(slot.buffer());
            }
            wordCredits.posted();
        } else {
            describe(slot, bytes - HEAD_BYTES);
            owner.received(slot.buffer());
            takeWord(slot.head(), true);
        }
    }

    private void describe(ReceiveQueue.Slot slot, int payloadBytes) throws IOException {
        try {
            Descriptor.read(slot.head().position(WORD_BYTES), slot.buffer());
            if (slot.buffer().size() != payloadBytes) {
                throw new IOException("it announced " + slot.buffer().size() + " bytes, and sent " + payloadBytes);
            }
            if (++buffersReceived > buffersPosted - WordCredits.SPARE_BUFFERS) {
                throw new IOException("it sent a buffer without a credit");
            }
        } catch (IOException e) {
            slot.buffer().release();
            throw e;
        }
    }

    private void takeWord(ByteBuffer head, boolean withData) throws IOException {
        if (!wordCredits.take(head.getInt(Long.BYTES), withData)) {
            throw new IOException("it sent a message without a credit");
        }
        requireNonNull(owner).receivedWord(head.getLong(0));
    }

    @Override
    public void close() {
        endpoint.stop();
        sends.releaseAll();
        if (receives != null) {
            receives.releaseAll();
        }
        while (!waiting.isEmpty()) {
            waiting.remove().release();
        }
    }
}
