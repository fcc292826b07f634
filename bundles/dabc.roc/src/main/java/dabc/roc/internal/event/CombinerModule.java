package dabc.roc.internal.event;

import static java.util.Objects.requireNonNull;

import dabc.core.Alarm;
import dabc.core.InputPort;
import dabc.core.Key;
import dabc.core.Setting;
import dabc.event.EventOutput;
import dabc.event.build.BuildFigures;
import dabc.event.build.BuildOptions;
import dabc.event.build.EventBuilder;
import dabc.mbs.Mbs;
import dabc.roc.internal.format.Messages;
import dabc.roc.internal.net.RocDevice;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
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
    private final Setting<Double> raggedStart = setting(BuildOptions.RAGGED_START);
    private final BuildFigures figures = new BuildFigures(log());
    private final EventOutput output = new EventOutput(Mbs.BUFFER_TYPE, pool, outputs);
    private @Nullable EventBuilder builder;
    private long droppedBefore;

    /** Since a DoStart that followed a DoStop. */
    private long msSinceRestart = Long.MAX_VALUE / 2;

    public CombinerModule() {
        super("RocPool", "CombinerRate");
    }

    @Override
    public void configure() {
        for (int i = 0; i < count.get(); i++) {
            InputPort port = input("Input" + i);
            declareFormat(port, Messages.FORMAT);
            Slicer slicer = new Slicer(i, port, account);
            slicer.meters().forEach(this::publish);
            inputs.add(slicer);
        }
        builder = SliceComposer.builder(inputs, output, figures, new Options());
        figures.common().forEach(this::publish);
        account.all().forEach(this::publish);
    }

    private final class Options implements BuildOptions {
        @Override
        public double inputTimeoutS() {
            return inputTimeout.get();
        }

        @Override
        public boolean namesSilentInputs() {
            return false;
        }

        @Override
        public double raggedStartS() {
            return raggedStart.get();
        }

        @Override
        public boolean isHalting() {
            return CombinerModule.this.isHalting();
        }

        /** The boards are stopped and started one after the other, so each pause has ragged edges too. */
        @Override
        public Absence absence(int input, Absence judged) {
            boolean resuming =
                    msSinceRestart < raggedStartS() * 1000 && inputs.get(input).hasFragment();
            return judged == Absence.LOST && resuming ? Absence.NOT_BEGUN : judged;
        }
    }

    @Override
    void flush() {
        output.flush();
    }

    @Override
    public void start() {
        super.start();
        builder().start();
        msSinceRestart = account.in.get() > 0 ? 0 : msSinceRestart;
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
        builder().tick();
        msSinceRestart += TICK.toMillis();
        boolean anyOverdue = false;
        for (int i = 0; i < inputs.size(); i++) {
            anyOverdue |= isOverdue(inputs.get(i));
        }
        if (anyOverdue) {
            noSync.raise("No sync comes from "
                    + inputs.stream()
                            .filter(CombinerModule::isOverdue)
                            .map(slicer -> slicer.input.name())
                            .collect(Collectors.joining(", ")));
        } else {
            noSync.clear();
        }
    }

    private static boolean isOverdue(Slicer slicer) {
        return slicer.input.ticksWithoutData() >= TICKS_TO_ALARM;
    }

    @Override
    public boolean finish() {
        process();
        if (!builder().hasEnded()) {
            return false;
        }
        output.flush();
        inputs.forEach(Slicer::end);
        log().info(figures.built.get() + " events built, "
                + figures.incomplete.get()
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
