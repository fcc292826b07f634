package dabc.socket.internal.tcp;

import static java.util.Objects.requireNonNull;

import dabc.core.Buffer;
import dabc.socket.Descriptor;
import dabc.socket.Wire;
import java.io.EOFException;
import java.io.IOException;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.SelectionKey;
import java.nio.channels.SocketChannel;
import java.util.ArrayDeque;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Batches of buffers on a TCP socket. The descriptors come first, so that one gathered write takes all payloads from
 * pool memory and one scattered read puts them there. Little-endian:
 *
 * <pre>
 *  0  the protocol's word (64 bits)
 *  8  the number of buffers
 * 12  the bytes of their descriptors
 * 16  the descriptors, then the payloads
 * </pre>
 */
final class TcpWire implements Wire {
    private static final int PREFIX_BYTES = 16;
    private static final int LARGEST_DESCRIPTORS = LARGEST_BATCH * Descriptor.LARGEST_BYTES;

    private final SocketChannel channel;
    private @Nullable Owner owner;
    private @Nullable SelectionKey key;

    private final ByteBuffer head = direct(PREFIX_BYTES + LARGEST_DESCRIPTORS);
    private final ArrayDeque<Buffer> sending = new ArrayDeque<>(LARGEST_BATCH);
    private ByteBuffer[] gathered = new ByteBuffer[LARGEST_BATCH + 1];
    private int gatheredCount;
    private long bytesToWrite;

    private final ByteBuffer prefix = direct(PREFIX_BYTES);
    private final ByteBuffer descriptors = direct(LARGEST_DESCRIPTORS).limit(0);
    private final ArrayDeque<Buffer> posted = new ArrayDeque<>();
    private final ArrayDeque<Buffer> filling = new ArrayDeque<>(LARGEST_BATCH);

    /** The payloads that are being read, and then the next batch's prefix. */
    private final ByteBuffer[] scattered = new ByteBuffer[LARGEST_BATCH + 1];

    private int scatteredFrom;
    private int scatteredCount = 1;
    private int announced;
    private long word;

    TcpWire(SocketChannel channel) {
        this.channel = channel;
        scattered[0] = prefix;
    }

    private static ByteBuffer direct(int bytes) {
        return ByteBuffer.allocateDirect(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }

    @Override
    public void open(Owner newOwner) throws IOException {
        owner = newOwner;
        channel.configureBlocking(false);
        channel.setOption(StandardSocketOptions.TCP_NODELAY, true);
        key = newOwner.watch(channel, SelectionKey.OP_READ);
    }

    @Override
    public void post(Buffer empty) {
        posted.add(empty);
    }

    @Override
    public boolean canSend() {
        return bytesToWrite == 0;
    }

    @Override
    public void send(Buffer[] buffers, int count, long sentWord) throws IOException {
        head.clear().putLong(sentWord).putInt(count).putInt(0);
        gathered[0] = head;
        gatheredCount = 1;
        for (int i = 0; i < count; i++) {
            sending.add(buffers[i]);
            Descriptor.write(buffers[i], head);
            for (Buffer segment = buffers[i]; segment != null; segment = segment.next()) {
                if (gatheredCount == gathered.length) {
                    gathered = Arrays.copyOf(gathered, 2 * gatheredCount);
                }
                gathered[gatheredCount++] = segment.data();
                bytesToWrite += segment.data().remaining();
            }
        }
        head.putInt(PREFIX_BYTES - Integer.BYTES, head.position() - PREFIX_BYTES)
                .flip();
        bytesToWrite += head.remaining();
        write();
    }

    private void write() throws IOException {
        bytesToWrite -= channel.write(gathered, 0, gatheredCount);
        requireNonNull(key).interestOps(SelectionKey.OP_READ | (bytesToWrite > 0 ? SelectionKey.OP_WRITE : 0));
        if (bytesToWrite == 0) {
            release(sending);
        }
    }

    @Override
    public void poll() throws IOException {
        // Reading comes first: a goodbye must be seen even if the peer has closed since.
        for (int batches = 0; batches < LARGEST_BATCH && readBatch(); batches++) {
            requireNonNull(owner).heard();
        }
        if (bytesToWrite > 0) {
            write();
        }
    }

    /** Says whether the prefix of a further batch has been read. */
    private boolean readBatch() throws IOException {
        if (announced > 0) {
            check(channel.read(descriptors));
            if (descriptors.hasRemaining()) {
                return false;
            }
            prepareBuffers();
        }
        long bytes = channel.read(scattered, scatteredFrom, scatteredCount - scatteredFrom);
        while (!filling.isEmpty() && !scattered[scatteredFrom].hasRemaining()) {
            scattered[scatteredFrom++].rewind();
            requireNonNull(owner).received(filling.remove());
            if (filling.isEmpty()) {
                requireNonNull(owner).receivedWord(word);
            }
        }
        check(bytes);
        if (prefix.hasRemaining()) {
            return false;
        }
        takePrefix();
        return true;
    }

    private void check(long bytesRead) throws IOException {
        if (bytesRead < 0) {
            throw new EOFException("it has closed the connection");
        }
        if (bytesRead > 0) {
            requireNonNull(owner).heard();
        }
    }

    private void takePrefix() throws IOException {
        word = prefix.flip().getLong();
        announced = prefix.getInt();
        int bytes = prefix.getInt();
        prefix.clear();
        if (announced < 0
                || announced > Math.min(LARGEST_BATCH, posted.size())
                || bytes < announced
                || bytes > announced * Descriptor.LARGEST_BYTES) {
            throw new IOException("it announced " + announced + " buffers in " + bytes
                    + " bytes of descriptors, with credit for " + posted.size());
        }
        descriptors.clear().limit(bytes);
        if (announced == 0) {
            requireNonNull(owner).receivedWord(word);
        }
    }

    private void prepareBuffers() throws IOException {
        descriptors.flip();
        scatteredFrom = 0;
        for (scatteredCount = 0; scatteredCount < announced; scatteredCount++) {
            Buffer buffer = posted.remove();
            filling.add(buffer);
            Descriptor.read(descriptors, buffer);
            scattered[scatteredCount] = buffer.data();
        }
        if (descriptors.hasRemaining()) {
            throw new IOException("it sent more descriptors than buffers");
        }
        scattered[scatteredCount++] = prefix;
        announced = 0;
    }

    private static void release(ArrayDeque<Buffer> buffers) {
        while (!buffers.isEmpty()) {
            buffers.remove().release();
        }
    }

    @Override
    public void close() {
        release(sending);
        release(filling);
        release(posted);
        SocketDevice.closeQuietly(channel);
    }
}
