package dabc.gui.internal.mbssim;

import dabc.core.Color;
import dabc.core.RateStyle;
import dabc.core.RateStyle.Display;
import dabc.core.Reading;
import dabc.mbs.Mbs;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** What every MBS node publishes. */
final class Services {
    /**
     * @param item the name after the node's
     * @param selectors the names in {@code dimsetup} of which one must be there; none if it is always published
     */
    record Service(String item, List<String> selectors, Function<Crate, Reading> reading) {}

    private static final double EVENTS_LIMIT = 10_000;
    private static final double KB_LIMIT = 16_000;
    private static final double SIZE_LIMIT = 128;
    private static final double KB_PER_MB = 1000;
    private static final int USER_VALUES = 16;

    private final List<Service> all = new ArrayList<>();

    private Services() {
        states();
        meters();
        triggers();
        texts();
        numbers();
    }

    static List<Service> all() {
        return List.copyOf(new Services().all);
    }

    static Set<String> optionalNames() {
        return all().stream().flatMap(service -> service.selectors().stream()).collect(Collectors.toSet());
    }

    private void states() {
        always("Acquisition/State", crate -> state(crate.isRunning(), "Running", "Stopped", Color.RED));
        always("RunMode/State", crate -> {
            String mode = crate.runMode();
            return new Reading.OfStatus(mode, mode.equals("MBS to DABC") ? Color.YELLOW : Color.GREEN, 0);
        });
        state("BuildingMode", crate -> true, "Immediate", "Delayed");
        state("EventBuilding", crate -> crate.streamsFull() < 100, "Working", "Suspended");
        state("FileOpen", Crate::isFileOpen, "File open", "File closed");
        state("SpillOn", Crate::isRunning, "Spill ON", "Spill OFF");
        state("TriggerMode", crate -> crate.index == 0, "Master", "Slave");
    }

    private void meters() {
        twoMeters("Data%sKb", "KB/s", KB_LIMIT, crate -> crate.megabytesOf(crate.triggerRate(0)) * KB_PER_MB);
        twoMeters("Event%s", "Ev/s", EVENTS_LIMIT, crate -> crate.triggerRate(0));
        twoMeters("EvSize%sB", "Bytes", SIZE_LIMIT, crate -> crate.isRunning() ? crate.options.eventBytes() : 0);
        twoMeters("Stream%sKb", "KB/s", KB_LIMIT, crate -> crate.megabytesOf(crate.streamRate()) * KB_PER_MB);
        meter("FileFilled", Display.BAR, "%", 100, Crate::fileFilled);
        meter("StreamsFull", Display.BAR, "%", 100, Crate::streamsFull);
    }

    private void triggers() {
        for (int i = 0; i < Readout.TRIGGER_TYPES; i++) {
            int type = i;
            String name = "Trigger" + (type == 0 ? "" : twoDigits(type));
            meter(name + "Rate", Display.BAR, "Trig/s", EVENTS_LIMIT, crate -> crate.triggerRate(type));
            optional(name + "Count", crate -> value((int) crate.triggers(type)));
        }
        histogram("TrigCountHis", "Counts", (crate, type) -> (double) crate.triggers(type));
        histogram("TrigRateHis", "Counts/s", Crate::triggerRate);
    }

    private void texts() {
        all.add(new Service("MSG/eFile", List.of("FileOpen", "FileFilled"), crate -> info(crate.fileName())));
        always("MSG/ePerform", crate -> info(performance(crate)));
        always("MSG/eSetup", crate -> info(crate.setup()));
        always("MSG/TaskList", crate -> info(crate.taskList()));
        always("MSG/GuiNode", crate -> value(crate.options.guiNode()));
        always("MSG/Date", crate -> value(LocalDate.now(ZoneId.systemDefault()).toString()));
        always("MSG/Run", crate -> value(crate.fileName()));
        always("MSG/Experiment", crate -> value("Simulation"));
        always("MSG/User", crate -> value(System.getProperty("user.name")));
        always("MSG/Platform", crate -> value("Stand-in on " + System.getProperty("os.arch")));
    }

    /** They have 32 bits, and wrap as those of MBS do. */
    private void numbers() {
        always("MSG/BufferSize", crate -> value(Mbs.BUFFER_SIZE.defaultValue()));
        always("MSG/Buffers", crate -> value((int) crate.buffers()));
        always("MSG/Events", crate -> value((int) crate.triggers(0)));
        always("MSG/FileMbytes", crate -> value((int) crate.fileMegabytes()));
        always("MSG/FlushTime", crate -> value(1));
        always("MSG/MBytes", crate -> value((int) crate.megabytes()));
        always("MSG/StreamKeep", crate -> value(0));
        always("MSG/StreamMbytes", crate -> value((int) crate.streamMegabytes()));
        always("MSG/StreamScale", crate -> value(1));
        always("MSG/StreamSync", crate -> value(0));
        for (int i = 0; i < USER_VALUES; i++) {
            int place = i;
            optional(
                    "UserVal_" + twoDigits(i), crate -> value(Readout.word(crate.triggers(0), crate.index + 1, place)));
        }
    }

    static String performance(Crate crate) {
        return String.format(
                Locale.ROOT,
                "%d events, %.1f MB, %.0f events/s, %.2f MB/s",
                crate.triggers(0),
                crate.megabytes(),
                crate.triggerRate(0),
                crate.megabytesOf(crate.triggerRate(0)));
    }

    private static String twoDigits(int number) {
        return String.format(Locale.ROOT, "%02d", number);
    }

    private void always(String item, Function<Crate, Reading> reading) {
        all.add(new Service(item, List.of(), reading));
    }

    private void optional(String name, Function<Crate, Reading> reading) {
        all.add(new Service("MSG/" + name, List.of(name), reading));
    }

    private void state(String group, Predicate<Crate> test, String yes, String no) {
        all.add(new Service(group + "/State", List.of(group), crate -> state(test.test(crate), yes, no, Color.BLUE)));
    }

    private static Reading state(boolean holds, String yes, String no, Color otherwise) {
        return new Reading.OfStatus(holds ? yes : no, holds ? Color.GREEN : otherwise, 0);
    }

    private void twoMeters(String pattern, String unit, double limit, ToDoubleFunction<Crate> value) {
        meter(pattern.replace("%s", "Rate"), Display.BAR, unit, limit, value);
        meter(pattern.replace("%s", "Trend"), Display.TREND, unit, limit, value);
    }

    private void meter(String name, Display display, String unit, double limit, ToDoubleFunction<Crate> value) {
        optional(name, crate -> {
            double upper = crate.options.selection().upperLimit(crate.name, name, limit);
            return new Reading.OfRate(
                    value.applyAsDouble(crate), new RateStyle(unit, display, 0, upper, 0, 0, Color.BLUE, Color.YELLOW));
        });
    }

    private void histogram(String name, String content, ToDoubleBiFunction<Crate, Integer> count) {
        optional(
                name,
                crate -> new Reading.OfHistogram(
                        0,
                        Readout.TRIGGER_TYPES,
                        "Trigger type",
                        content,
                        IntStream.range(0, Readout.TRIGGER_TYPES)
                                .mapToObj(type -> (int) Math.round(count.applyAsDouble(crate, type)))
                                .toList()));
    }

    static Reading info(String text) {
        return new Reading.OfInfo(text, Color.GREEN);
    }

    private static Reading value(Object value) {
        return new Reading.OfValue(value, "");
    }
}
