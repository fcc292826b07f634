package dabc.benchmarks.speed;

import dabc.core.AsyncModule;
import dabc.core.Buffer;
import dabc.core.DabcException;
import dabc.core.InputPort;
import dabc.core.Key;
import dabc.core.OutputPort;
import dabc.core.Pool;
import dabc.core.Setting;
import dabc.core.Timer;
import dabc.mbs.Mbs;
import java.nio.ByteBuffer;
import java.time.Duration;

/** The plug-ins of the workloads. DABC_REF_211_SPEED has modules that do the same. */
public final class Modules {
    private Modules() {}

    /** Sends buffers that hold only their number, from 1. */
    public static final class Source extends AsyncModule {
        private final OutputPort out = output("Output");
        private final Pool pool = pool("Pool", Key.ofInt("BufferSize", 1024, "The size of a buffer"));
        private int sent;

        @Override
        public void process() {
            while (out.canSend()) {
                Buffer buffer = pool.take();
                if (buffer == null) {
                    return;
                }
                buffer.data().putInt(++sent).flip();
                out.send(buffer);
            }
        }
    }

    /** Passes each buffer on. */
    public static final class Repeater extends AsyncModule {
        private final InputPort in = input("Input");
        private final OutputPort out = output("Output");

        @Override
        public void process() {
            while (in.canReceive() && out.canSend()) {
                out.send(in.receive());
            }
        }
    }

    /** Checks a Source's buffers or the generators' events, and prints their count ten times a second. */
    public static final class Meter extends AsyncModule {
        private static final int NUMBER = 12;
        private static final int FIRST_PAYLOAD = Mbs.EVENT_HEADER_BYTES + Mbs.SUBEVENT_HEADER_BYTES;

        private final InputPort in = input("Input");
        private final Setting<Integer> eventBytes = setting(Key.ofInt("EventBytes", 0, "0 for a Source's buffers"));
        private final Setting<Integer> payloadBytes = setting(Key.ofInt("PayloadBytes", 0, "Of each subevent"));
        private final Timer tick = timer(this::report);
        private int size;
        private int lastPayload;
        private long count;

        @Override
        public void start() {
            size = eventBytes.get();
            lastPayload = size - payloadBytes.get();
            tick.every(Duration.ofMillis(100));
        }

        @Override
        public void process() {
            while (in.canReceive()) {
                Buffer buffer = in.receive();
                ByteBuffer data = buffer.data();
                boolean sound = size == 0 ? data.getInt(data.position()) == (int) ++count : holdsNextEvents(data);
                buffer.release();
                if (!sound) {
                    throw new DabcException("number " + count + " is missing or wrong");
                }
            }
        }

        private boolean holdsNextEvents(ByteBuffer data) {
            for (int at = data.position(); at < data.limit(); at += size) {
                int number = (int) ++count;
                if (8 + 2 * data.getInt(at) != size
                        || data.getInt(at + NUMBER) != number
                        || data.getInt(at + FIRST_PAYLOAD) != number
                        || data.getInt(at + lastPayload) != number) {
                    return false;
                }
            }
            return true;
        }

        /** Not through the log, which would thin these lines out. */
        private void report() {
            System.out.println("meter " + count + " " + System.nanoTime() + " ns");
        }
    }
}
