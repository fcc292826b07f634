package dabc.itests.verbs;

import dabc.core.AsyncModule;
import dabc.core.Buffer;
import dabc.core.DabcException;
import dabc.core.InputPort;
import dabc.core.OutputPort;
import dabc.core.Pool;
import java.nio.ByteBuffer;

/** A source and a sink of buffers whose size, segments, bytes, header, type and event count follow from a number. */
final class Flow {
    static final long ENDLESS = Long.MAX_VALUE;

    final int largestBytes;
    final Source source;
    final Sink sink = new Sink();

    Flow(long buffers, int largestBytes, int mostSegments, int poolBuffers) {
        this.largestBytes = largestBytes;
        source = new Source(buffers, mostSegments, poolBuffers);
    }

    Flow(long buffers) {
        this(buffers, 3000, 3, 128);
    }

    private int sizeOf(int number) {
        return switch (number % 10) {
            case 0 -> 0;
            case 1 -> largestBytes;
            default -> (int) (number * 2_654_435_761L % largestBytes);
        };
    }

    private static byte byteOf(int number, int index) {
        return (byte) ((number * 7919 + index) * 0x9E3779B1 >>> 24);
    }

    private static int headerBytesOf(int number) {
        return Integer.BYTES + number % 61;
    }

    final class Source extends AsyncModule {
        volatile long made;
        volatile Thread thread;
        private final OutputPort out = output("Output");
        private final long total;
        private final int mostSegments;
        private final Pool pool;
        private Buffer growing;
        private int segments;

        Source(long total, int mostSegments, int poolBuffers) {
            this.total = total;
            this.mostSegments = mostSegments;
            pool = privatePool(largestBytes + 2, poolBuffers);
        }

        @Override
        public void process() {
            thread = Thread.currentThread();
            while (made < total && out.canSend() && completes((int) made)) {
                int number = (int) made;
                ByteBuffer header = growing.header().limit(headerBytesOf(number));
                for (int i = 0; i < header.limit(); i++) {
                    header.put(i, byteOf(~number, i));
                }
                growing.setType(100 + number % 7);
                growing.setEvents(number % 5);
                out.send(growing);
                growing = null;
                segments = 0;
                made++;
            }
            if (made == total) {
                endOfData();
            }
        }

        /** Segments begin at uneven places in their memory, and some are empty. */
        private boolean completes(int number) {
            int count = 1 + number % mostSegments;
            long size = sizeOf(number);
            for (; segments < count; segments++) {
                int from = (int) (size * segments / count);
                int length = (int) (size * (segments + 1) / count) - from;
                int offset = segments % 3;
                Buffer segment = pool.take(offset + length);
                if (segment == null) {
                    return false;
                }
                ByteBuffer data = segment.data().position(offset);
                for (int i = 0; i < length; i++) {
                    data.put(offset + i, byteOf(number, from + i));
                }
                if (growing == null) {
                    growing = segment;
                } else {
                    growing.append(segment);
                }
            }
            return true;
        }

        @Override
        public void close() {
            if (growing != null) {
                growing.release();
            }
        }
    }

    final class Sink extends AsyncModule {
        volatile long received;
        volatile Thread thread;
        private final InputPort in = input("Input");
        private volatile long wanted = ENDLESS;

        /** Takes no more when it has this many. */
        void takeUpTo(long count) {
            wanted = count;
            if (thread != null) {
                wakeUp();
            }
        }

        @Override
        public void process() {
            thread = Thread.currentThread();
            while (received < wanted && in.canReceive()) {
                Buffer buffer = in.receive();
                boolean right = isRight(buffer, (int) received);
                buffer.release();
                if (!right) {
                    throw new DabcException("buffer " + received + " is not what was sent");
                }
                received++;
            }
        }

        private boolean isRight(Buffer buffer, int number) {
            boolean right = buffer.size() == sizeOf(number)
                    && buffer.type() == 100 + number % 7
                    && buffer.events() == number % 5
                    && buffer.header().remaining() == headerBytesOf(number)
                    && holds(buffer.header(), ~number, 0);
            int from = 0;
            for (Buffer segment = buffer; segment != null; segment = segment.next()) {
                right &= holds(segment.data(), number, from);
                from += segment.data().remaining();
            }
            return right;
        }

        private boolean holds(ByteBuffer bytes, int number, int from) {
            int wrong = 0;
            for (int i = 0; i < bytes.remaining(); i++) {
                wrong |= bytes.get(bytes.position() + i) ^ byteOf(number, from + i);
            }
            return wrong == 0;
        }
    }
}
