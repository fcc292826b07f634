package dabc.core.internal.builtin;

import dabc.core.AsyncModule;
import dabc.core.DabcException;
import dabc.core.DabcName;
import dabc.core.Gauge;
import dabc.core.Key;
import dabc.core.Part;
import dabc.core.Rate;
import dabc.core.RateStyle;
import dabc.core.Setting;
import dabc.core.Timer;
import dabc.core.internal.node.RunKeys;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ServiceScope;

/** Shows the machine's load and this process's size, as Linux reports them. */
@Component(service = Part.class, scope = ServiceScope.PROTOTYPE)
@DabcName("dabc::CpuInfoModule")
public final class CpuInfoModule extends AsyncModule {
    public static final Key<Integer> KIND = Key.ofInt(
                    "Kind",
                    3,
                    "A sum of: 1 CPUutil as a meter, 2 each core as a number, 4 each core as a meter, 8 VmSize as a meter")
            .atLeast(0)
            .local();
    private static final Key<Double> PERIOD = Key.ofDouble("Period", 2, "Time between readings")
            .unit("s")
            .range(0.01, 86_400)
            .local();
    private static final int IDLE_COLUMN = 4;
    private static final int IO_WAIT_COLUMN = 5;

    /** Later columns count guests, which the earlier ones include. */
    private static final int LAST_COLUMN = 8;

    private final Setting<Integer> kind = setting(KIND);
    private final Setting<Double> period = setting(PERIOD);
    private final Timer timer = timer(this::measure);

    /** The whole machine first, then each core: the order of /proc/stat. */
    private final List<Load> loads = new ArrayList<>();

    private Consumer<Double> size = value -> {};

    private static final class Load {
        final Consumer<Double> display;
        long busy;
        long total;

        Load(Consumer<Double> display) {
            this.display = display;
        }
    }

    @Override
    public void configure() {
        declareAccount();
        int flags = kind.get();
        loads.add(new Load(display("CPUutil", (flags & 1) != 0, "%", 100, "The load of all cores")));
        int cores = Runtime.getRuntime().availableProcessors();
        for (int core = 0; (flags & 6) != 0 && cores > 1 && core < cores; core++) {
            loads.add(new Load(display("CPU" + core, (flags & 2) == 0, "%", 100, "The load of one core")));
        }
        size = display("VmSize", (flags & 8) != 0, "KB", 16_000, "The process's virtual size");
    }

    private Consumer<Double> display(String name, boolean asMeter, String unit, double upper, String meaning) {
        return asMeter
                ? publish(new Rate(name, RateStyle.bar(unit, upper), 1, meaning))::set
                : publish(new Gauge<>(name, 0.0, unit, meaning))::set;
    }

    @Override
    public void start() {
        timer.every(RunKeys.seconds(period.get()));
        measure();
    }

    private void measure() {
        try {
            List<String> lines = Files.readAllLines(Path.of("/proc/stat"));
            for (int i = 0; i < loads.size() && lines.get(i).startsWith("cpu"); i++) {
                update(loads.get(i), lines.get(i).split("\\s+", -1));
            }
            Files.readAllLines(Path.of("/proc/self/status")).stream()
                    .filter(line -> line.startsWith("VmSize:"))
                    .forEach(line -> size.accept(Double.parseDouble(line.replaceAll("\\D", ""))));
        } catch (IOException e) {
            log().warn("No load figures on this system: " + DabcException.describe(e));
            timer.cancel();
        }
    }

    private static void update(Load load, String[] columns) {
        long total = Arrays.stream(columns, 1, LAST_COLUMN + 1)
                .mapToLong(Long::parseLong)
                .sum();
        long busy = total - Long.parseLong(columns[IDLE_COLUMN]) - Long.parseLong(columns[IO_WAIT_COLUMN]);
        if (total > load.total) {
            load.display.accept(100.0 * (busy - load.busy) / (total - load.total));
            load.busy = busy;
            load.total = total;
        }
    }
}
