package dabc.itests.verdict;

import dabc.itests.support.Program;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.LockSupport;

/**
 * Sources that share a trigger. The truth is simple: every source has one fragment for every trigger. Orders are carried
 * out in turn on a thread of its own, so that data flows while the nodes are commanded.
 */
final class Detector implements AutoCloseable {
    static final int START_TRIGGER = 14;
    static final int STOP_TRIGGER = 15;

    private static final int BY_TURNS = 0;

    /** On a busy machine the nodes are slower than the sources, and would not drain more within the halttime. */
    private static final int MAX_TRIGGERS_AT_END = 5000;

    private static final int MAX_EVENTS_PER_BUFFER = 60;

    /** What one source does wrong with one trigger. */
    enum NumberFault {
        /** It sends no fragment, and leaves out its number. */
        SKIP,
        /** It sends no fragment, and gives its number to the next. */
        MISS_TRIGGER,
        REPEAT,
        FLIP_BIT
    }

    private final List<Source> sources = new ArrayList<>();
    private final ExecutorService thread = Executors.newSingleThreadExecutor();
    private final Random random;
    private final int[] numbers;
    private int triggersOrdered;
    private int nextTrigger;
    private int heldBack = -1;
    private volatile boolean endless;

    Detector(int count, int firstNumber, long seed) throws IOException {
        random = new Random(seed);
        numbers = new int[count];
        for (int id = 0; id < count; id++) {
            sources.add(new Source(id));
            numbers[id] = firstNumber;
        }
    }

    List<Source> sources() {
        return sources;
    }

    /** How many triggers there will have been once all orders are done. */
    int triggers() {
        return triggersOrdered;
    }

    /** @param paced whether there are pauses between the buffers */
    void fire(int count, boolean paced) {
        triggersOrdered += count;
        thread.execute(() -> fireNow(count, paced));
    }

    private void fireNow(int count, boolean paced) {
        for (int i = 0; i < count; i++) {
            trigger(BY_TURNS);
            if (paced && i % 10 == 0) {
                flush();
                LockSupport.parkNanos(1_000_000);
            }
        }
        flush();
    }

    /** A start or a stop trigger. */
    void fireSpecial(int type) {
        triggersOrdered++;
        thread.execute(() -> {
            trigger(type);
            flush();
        });
    }

    /** One source sends these triggers only after the others have. */
    void fireWithOneLate(int count, int source) {
        triggersOrdered += count;
        thread.execute(() -> {
            heldBack = source;
            fireNow(count, true);
            heldBack = -1;
            flush();
        });
    }

    void fireWith(NumberFault fault, int source) {
        triggersOrdered++;
        thread.execute(() -> {
            int trigger = nextTrigger++;
            for (int id = 0; id < sources.size(); id++) {
                if (id != source) {
                    sources.get(id).add(trigger, typeOf(trigger), numbers[id]++);
                }
            }
            Source faulty = sources.get(source);
            switch (fault) {
                case SKIP -> numbers[source]++;
                case MISS_TRIGGER -> {}
                case REPEAT -> {
                    faulty.add(trigger, typeOf(trigger), numbers[source]);
                    faulty.add(trigger, typeOf(trigger), numbers[source]++);
                }
                case FLIP_BIT -> faulty.add(trigger, typeOf(trigger), numbers[source]++ ^ 1 << random.nextInt(4, 31));
            }
            flush();
        });
    }

    void countFromOne() {
        thread.execute(() -> Arrays.fill(numbers, 1));
    }

    /** Goes on until {@link #awaitIdle}. These triggers are not in {@link #triggers()} until then. */
    void fireEndlessly() {
        endless = true;
        thread.execute(() -> {
            for (int i = 0; i < MAX_TRIGGERS_AT_END && endless; i += 10) {
                fireNow(10, true);
            }
        });
    }

    // A type that changes with each trigger lets a builder see a source that is out of step.
    private static int typeOf(int trigger) {
        return 1 + trigger % 7;
    }

    private void trigger(int type) {
        int trigger = nextTrigger++;
        for (int id = 0; id < sources.size(); id++) {
            sources.get(id).add(trigger, type == BY_TURNS ? typeOf(trigger) : type, numbers[id]++);
            if (id != heldBack && random.nextInt(MAX_EVENTS_PER_BUFFER) == 0) {
                sources.get(id).flush();
            }
        }
    }

    private void flush() {
        for (int id = 0; id < sources.size(); id++) {
            if (id != heldBack) {
                sources.get(id).flush();
            }
        }
    }

    /** Waits until every fragment has been handed to its socket. */
    void awaitIdle() throws InterruptedException, ExecutionException, TimeoutException {
        endless = false;
        triggersOrdered = thread.submit(() -> nextTrigger).get(Program.PATIENCE.toSeconds(), TimeUnit.SECONDS);
    }

    @Override
    public void close() throws IOException {
        endless = false;
        thread.shutdownNow();
        for (Source source : sources) {
            source.close();
        }
    }
}
