package dabc.roc.internal.event;

import static java.util.Objects.requireNonNull;

import dabc.core.Alarm;
import dabc.core.InputPort;
import dabc.core.Key;
import dabc.core.Setting;
import dabc.roc.internal.format.Messages;
import dabc.roc.internal.net.RocDevice;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Combines the boards' messages into MBS events, one for each interval between two syncs. */
public final class CombinerModule extends RocModule {
    private static final int TICKS_TO_ALARM = 12;

    private final Setting<Integer> count = setting(RocDevice.NUM_ROCS);
    private final Setting<Double> inputTimeout = setting(
            Key.ofDouble("InputTimeout", 0, "Go on without a board that has no sync for so long; 0 waits for ever")
                    .unit("s")
                    .atLeast(0)
                    .live());
    private final Alarm noSync = alarm("NoSync", "A board sends no syncs, so events cannot be built");
    private final Alarm tooLong = alarm("IntervalTooLong", "Messages were dropped in this run");
    private final Slicer.Account account = new Slicer.Account();
    private final List<Slicer> inputs = new ArrayList<>();
    private final int[] ticksWaited = new int[Messages.ROCS];
    private @Nullable EventBuilder builder;
    private long droppedBefore;

    public CombinerModule() {
        super("RocPool", "CombinerRate");
    }

    @Override
    public void configure() {
        for (int i = 0; i < count.get(); i++) {
            InputPort port = input("Input" + i);
            declareFormat(port, Messages.FORMAT);
            Slicer slicer = new Slicer(port, account);
            slicer.meters().forEach(this::publish);
            inputs.add(slicer);
        }
        builder = new EventBuilder(inputs, writer);
        publish(builder.built);
        publish(builder.incomplete);
        account.all().forEach(this::publish);
    }

    @Override
    public void start() {
        super.start();
        tooLong.clear();
    }

    @Override
    public void process() {
        long before = account.in.get();
        builder().run();
        rate.add((account.in.get() - before) * Messages.BYTES);
        if (account.dropped.get() > droppedBefore) {
            droppedBefore = account.dropped.get();
            tooLong.raise("More than 8 MB came between two syncs, and were dropped; the boards need more syncs");
        }
    }

    @Override
    void onTick() {
        super.onTick();
        boolean anyOverdue = false;
        for (int i = 0; i < inputs.size(); i++) {
            ticksWaited[i] = builder().hasDelivered(i) || inputs.get(i).hasEnded() ? 0 : ticksWaited[i] + 1;
            anyOverdue |= ticksWaited[i] >= TICKS_TO_ALARM;
            if (inputTimeout.get() > 0 && ticksWaited[i] * TICK.toMillis() >= inputTimeout.get() * 1000) {
                builder().excuse(i);
            }
        }
        if (anyOverdue) {
            noSync.raise("No sync comes from "
                    + IntStream.range(0, inputs.size())
                            .filter(i -> ticksWaited[i] >= TICKS_TO_ALARM)
                            .mapToObj(i -> "board " + i)
                            .collect(Collectors.joining(", ")));
        } else {
            noSync.clear();
        }
    }

    @Override
    public boolean finish() {
        writer.flush();
        inputs.forEach(Slicer::end);
        log().info(builder().built.get() + " events built, "
                + builder().incomplete.get()
                + " of them incomplete; of " + account.in.get() + " messages, " + account.outside.get()
                + " came before a board's first sync or after its last");
        if (account.dropped.get() > 0) {
            log().warn(account.dropped.get() + " messages were dropped, in sync intervals that were too long");
        }
        return true;
    }

    @Override
    public void close() {
        inputs.forEach(Slicer::release);
    }

    private EventBuilder builder() {
        return requireNonNull(builder);
    }
}
