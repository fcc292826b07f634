package dabc.benchmarks.combiner;

import java.io.EOFException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;

/**
 * The yardstick: one blocking thread that reads, merges and writes, eight buffers to a system call. It has no
 * framework, checks no length, and handles no fault.
 */
public final class BareCombiner {
    private static final int HEADER = Load.HEADER_BYTES;
    private static final int FRAME = HEADER + Load.BUFFER_BYTES;
    private static final int BATCH = 8 * FRAME;

    private final SocketChannel sink;
    private final ByteBuffer out = memory();
    private int frameStart;
    private int end = HEADER;

    private BareCombiner(SocketChannel sink) {
        this.sink = sink;
    }

    private static final class Source {
        final ByteBuffer data = memory().limit(0);
        private final SocketChannel channel;

        Source(String port) throws IOException {
            channel = SocketChannel.open(loopback(port));
            require(16);
            data.position(16);
        }

        /** Reads the next buffer, moves past it, and gives the index of its first event. */
        int nextBuffer() throws IOException {
            require(HEADER);
            int bytes = HEADER + 2 * data.getInt(data.position() + 40);
            require(bytes);
            return data.position(data.position() + bytes).position() - bytes + HEADER;
        }

        private void require(int bytes) throws IOException {
            while (data.remaining() < bytes) {
                if (channel.read(data.compact()) < 0) {
                    throw new EOFException();
                }
                data.flip();
            }
        }
    }

    /** The arguments are the two sources' ports and the port to serve on. */
    public static void main(String[] ports) throws IOException {
        Source first = new Source(ports[0]);
        Source second = new Source(ports[1]);
        SocketChannel sink = ServerSocketChannel.open().bind(loopback(ports[2])).accept();
        sink.write(ByteBuffer.allocate(16));
        BareCombiner combiner = new BareCombiner(sink);
        while (sink.isOpen()) {
            combiner.merge(first.data, first.nextBuffer(), second.data, second.nextBuffer());
        }
    }

    private void merge(ByteBuffer first, int firstStart, ByteBuffer second, int secondStart) throws IOException {
        int a = firstStart;
        int b = secondStart;
        while (a < first.position()) {
            int whole = 8 + 2 * first.getInt(a);
            int added = 2 * second.getInt(b) - 8;
            if (first.getInt(a + 12) != second.getInt(b + 12)) {
                throw new IOException("the sources are out of step");
            }
            if (end + whole + added > frameStart + FRAME) {
                closeFrame();
            }
            out.put(end, first, a, whole)
                    .put(end + whole, second, b + 16, added)
                    .putInt(end, (whole + added - 8) / 2);
            end += whole + added;
            a += whole;
            b += added + 16;
        }
    }

    private void closeFrame() throws IOException {
        out.putInt(frameStart + 40, (end - frameStart - HEADER) / 2);
        if (end + FRAME > BATCH) {
            sink.write(out.limit(end));
            out.clear();
            end = 0;
        }
        frameStart = end;
        end += HEADER;
    }

    private static ByteBuffer memory() {
        return ByteBuffer.allocateDirect(BATCH + FRAME).order(ByteOrder.LITTLE_ENDIAN);
    }

    private static InetSocketAddress loopback(String port) {
        return new InetSocketAddress(InetAddress.getLoopbackAddress(), Integer.parseInt(port));
    }
}
