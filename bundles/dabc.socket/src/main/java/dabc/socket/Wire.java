package dabc.socket;

import dabc.core.Buffer;
import java.io.IOException;
import java.nio.channels.SelectableChannel;
import java.nio.channels.SelectionKey;
import org.osgi.annotation.versioning.ProviderType;

/**
 * One established connection of a device. It only moves bytes: credits, heartbeats and endings are the protocol's
 * business. All methods run on the thread of the port that it serves, and none blocks.
 */
public interface Wire extends AutoCloseable {
    /** The most buffers in one {@link #send}. */
    int LARGEST_BATCH = 64;

    /** The protocol's side of a wire. */
    @ProviderType
    interface Owner {
        /** How many different buffers may be posted in the course of time. */
        int poolSize();

        /** Has {@link Wire#poll()} called whenever the channel is ready. */
        SelectionKey watch(SelectableChannel channel, int operations) throws IOException;

        /** Has {@link Wire#poll()} called soon. Any thread may call it. */
        void requestPoll();

        /** The oldest posted buffer has been filled, and given its size, type, event count and header. */
        void received(Buffer buffer);

        /** The word of a {@link Wire#send} has arrived, after that call's buffers. It may repeat, or yield to the next. */
        void receivedWord(long word);

        /** Some bytes have arrived, so the peer is alive even if a large buffer takes its time. */
        void heard();
    }

    void open(Owner owner) throws IOException;

    default boolean canPost() {
        return true;
    }

    /**
     * Hands over an empty buffer to receive into. The first ones are the {@link WireMemory#spareBuffers()}; the peer
     * never sends more buffers than were posted after those.
     */
    void post(Buffer empty) throws IOException;

    boolean canSend();

    /** Whether all that was sent will arrive even if the wire is closed now. */
    default boolean isFlushed() {
        return canSend();
    }

    /** Sends the first so many buffers, which may be none, and then a word. It releases them when they have gone. */
    void send(Buffer[] buffers, int count, long word) throws IOException;

    /** Carries on with what is under way. Throws if the connection has ended or the peer breaks the rules. */
    void poll() throws IOException;

    /** Releases all buffers that it holds. */
    @Override
    void close();
}
