package dabc.core.internal.node;

import dabc.core.Key;
import dabc.core.Patience;
import dabc.core.control.ControlSystem;
import dabc.core.internal.runs.Bookkeeper;
import java.time.Duration;
import java.util.List;

/** The keys of a setup's {@code Run} section that a node reads itself. */
public final class RunKeys {
    private static final double YEAR_S = 365 * 86_400;

    public static final Key<String> FUNC = Key.ofText(
            "func", "", "The function that makes the modules at DoConfigure, if there is no application class");
    public static final Key<String> RUNFUNC =
            Key.ofText("runfunc", "", "The function that drives the transitions, in place of the default sequence");
    public static final Key<Integer> DEBUG_LEVEL = Key.ofInt(
            "debuglevel",
            1,
            "What the console shows: -1 errors, 0 warnings, 1 infos, 2 all; 0 by default in a cluster");
    public static final Key<String> LOG_FILE = Key.ofText("logfile", "", "A file that the log is appended to");
    public static final Key<Integer> LOG_LEVEL = Key.ofInt("loglevel", 1, "What the log file gets, as for debuglevel");
    public static final Key<Integer> LOG_LIMIT = Key.ofInt(
                    "loglimit", 100, "After so many messages of one kind, at most two a second are shown")
            .atLeast(0);
    public static final Key<Integer> CPU_INFO =
            Key.ofInt("cpuinfo", -1, "0 or more makes the module CpuInfo, with this Kind");
    public static final Key<Double> RUN_TIME = Key.ofDouble(
                    "runtime", 0, "The default sequence halts after this time; 0 for never")
            .unit("s")
            .range(0, YEAR_S);
    public static final Key<Double> HALT_TIME = Key.ofDouble(
                    "halttime",
                    10 * Patience.factor(),
                    "How long DoHalt waits for the data to drain, and again for the parts to close")
            .unit("s")
            .range(0.001, YEAR_S)
            .live();
    public static final Key<Double> DEADLINE = Key.ofDouble(
                    "transitiontimeout",
                    30 * Patience.factor(),
                    "How long any other transition, or a command, may take")
            .unit("s")
            .range(0.001, YEAR_S)
            .live();

    /** Read once, when the node is made. */
    public static final List<Key<?>> AT_START = List.of(
            DEBUG_LEVEL,
            LOG_FILE,
            LOG_LEVEL,
            LOG_LIMIT,
            ControlSystem.PARS_LEVEL,
            CPU_INFO,
            ControlSystem.ADDRESS,
            ControlSystem.PORT,
            ControlSystem.ALLOW,
            ControlSystem.PASSWORD_FILE,
            ControlSystem.DATA_DIRECTORY);

    /** Read whenever they are needed. */
    public static final List<Key<?>> ON_USE =
            List.of(FUNC, RUNFUNC, RUN_TIME, HALT_TIME, DEADLINE, Bookkeeper.RUN_DIRECTORY);

    private RunKeys() {}

    public static Duration seconds(double seconds) {
        return Duration.ofNanos((long) (seconds * 1e9));
    }
}
