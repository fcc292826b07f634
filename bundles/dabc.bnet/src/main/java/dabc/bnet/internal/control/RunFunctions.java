package dabc.bnet.internal.control;

import dabc.core.DabcException;
import dabc.core.DabcName;
import dabc.core.Key;
import dabc.core.Values;
import dabc.core.control.Node;
import dabc.core.control.RunFunction;
import dabc.core.control.State;
import dabc.core.control.Transition;
import org.osgi.service.component.annotations.Component;

/** The original's batch runs, for the controller's {@code runfunc}. */
public final class RunFunctions {
    private static final Key<Double> TEST_TIME =
            Key.ofDouble("TestTime", 10, "How long each run lasts").unit("s").range(0, 1e7);
    private static final long STEP_MS = 100;

    private RunFunctions() {}

    /** Waits for a part of the TestTime. Says whether the cluster is still running; throws if it has failed. */
    private static boolean runFor(Node node, double part) throws InterruptedException {
        long leftMs = Math.round(node.user(TEST_TIME) * part * 1000);
        for (; leftMs > 0 && node.state() == State.RUNNING; leftMs -= STEP_MS) {
            Thread.sleep(Math.min(leftMs, STEP_MS));
        }
        if (node.state() == State.FAILURE) {
            throw new DabcException(node.problem());
        }
        return node.state() == State.RUNNING;
    }

    private static void runAgain(Node node, double part) throws InterruptedException {
        node.perform(Transition.STOP, Transition.START);
        runFor(node, part);
        node.perform(Transition.STOP);
    }

    @Component
    @DabcName("RunTestBnet")
    public static final class RunTestBnet implements RunFunction {
        @Override
        public void run(Node node) throws InterruptedException {
            node.perform(Transition.CONFIGURE, Transition.ENABLE, Transition.START);
            if (runFor(node, 1)) {
                runAgain(node, 1);
            }
            node.perform(Transition.HALT);
        }
    }

    @Component
    @DabcName("RunTestBnetFiles")
    public static final class RunTestBnetFiles implements RunFunction {
        @Override
        public void run(Node node) throws InterruptedException {
            node.perform(Transition.CONFIGURE, Transition.ENABLE, Transition.START);
            runFor(node, 0.5);
            node.execute(Orders.APP, Cluster.START_FILES.name(), Values.of(Cluster.FILE_BASE, "abc"));
            runFor(node, 0.5);
            node.execute(Orders.APP, Cluster.STOP_FILES.name(), Values.NONE);
            if (runFor(node, 0.5)) {
                runAgain(node, 1.5);
            }
            node.perform(Transition.HALT);
        }
    }
}
