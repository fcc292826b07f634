package dabc.itests.verbs;

import static dabc.core.control.Transition.ENABLE;
import static dabc.core.control.Transition.HALT;
import static dabc.core.control.Transition.START;
import static dabc.core.control.Transition.STOP;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import dabc.core.control.State;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

/** What modules may count on, whatever lies between their ports. */
abstract class TransportContract extends Pair {
    /** Runs a flow to its end, which stops the nodes. */
    final void transfer(Flow flow, long buffers) throws Exception {
        configure(flow);
        all(ENABLE, START);
        until(() -> nodes.stream().allMatch(node -> node.state() == State.READY));
        all(HALT);
        assertThat(flow.sink.received).isEqualTo(buffers);
        assertThat(warnings).isEmpty();
    }

    private void haltAndCompare(Flow flow) {
        all(HALT);
        assertThat(flow.sink.received).isEqualTo(flow.source.made);
        assertThat(warnings).isEmpty();
    }

    @Test
    void buffersArriveWholeAndInOrder() throws Exception {
        transfer(new Flow(1000), 1000);
    }

    @Test
    void soDoBuffersOfManySegments() throws Exception {
        transfer(new Flow(200, 3000, 41, 128), 200);
    }

    @Test
    void soDoLargeBuffers() throws Exception {
        settings.put("ReceiveBuffers", 2);
        transfer(new Flow(12, 500_000, 3, 8), 12);
    }

    @Test
    void theEndOfNoDataArrivesToo() throws Exception {
        transfer(new Flow(0), 0);
    }

    @Test
    void oneReceiveBufferIsEnough() throws Exception {
        settings.put("ReceiveBuffers", 1);
        transfer(new Flow(100), 100);
    }

    @Test
    void aBurstLongerThanAnyQueueArrives() throws Exception {
        settings.put("ReceiveBuffers", 1000);
        transfer(new Flow(2000, 60, 1, 1000), 2000);
    }

    @Test
    void aReceiverThatTakesNothingHoldsTheSenderUpAndHaltLosesNothing() throws Exception {
        Flow flow = configure(new Flow(Flow.ENDLESS));
        flow.sink.takeUpTo(5);
        all(ENABLE, START);
        until(() -> flow.sink.received == 5 && flow.source.made >= 15);
        // Long enough for more heartbeats than any wire has spare buffers. The limit is the receive buffers and a
        // queue.
        Thread.sleep(2500);
        assertThat(flow.source.made).isLessThanOrEqualTo(5 + 16 + 10 + 1);
        flow.sink.takeUpTo(Flow.ENDLESS);
        until(() -> flow.sink.received > 200);
        haltAndCompare(flow);
    }

    @Test
    void stopKeepsWhatIsUnderWayForTheNextStartOrTheHalt() throws Exception {
        Flow flow = configure(new Flow(Flow.ENDLESS));
        all(ENABLE);
        for (int run = 0; run < 3; run++) {
            long before = flow.sink.received;
            all(START);
            until(() -> flow.sink.received > before + 50);
            all(STOP);
        }
        haltAndCompare(flow);
    }

    @Test
    void nothingIsAllocatedPerBuffer() throws Exception {
        int buffers = 3000;
        Flow flow = configure(new Flow(Flow.ENDLESS, 100, 3, 32));
        flow.sink.takeUpTo(0);
        all(ENABLE, START);
        until(() -> flow.source.thread != null && flow.sink.thread != null);
        ThreadMXBean bean = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long[] threads = Thread.getAllStackTraces().keySet().stream()
                .filter(each -> each == flow.source.thread
                        || each == flow.sink.thread
                        || each.getName().equals("dabc-verbs"))
                .mapToLong(Thread::getId)
                .toArray();
        // Classes load and buffers get their headers in the first rounds. One object per buffer would be 16 bytes.
        long bytes = Long.MAX_VALUE;
        for (int round = 1; round <= 5 && bytes >= 4L * buffers; round++) {
            long end = (long) round * buffers;
            long before = Arrays.stream(bean.getThreadAllocatedBytes(threads)).sum();
            flow.sink.takeUpTo(end);
            until(() -> flow.sink.received == end);
            bytes = Arrays.stream(bean.getThreadAllocatedBytes(threads)).sum() - before;
        }
        System.out.println(bytes + " bytes were allocated for " + buffers + " buffers");
        flow.sink.takeUpTo(Flow.ENDLESS);
        haltAndCompare(flow);
        assertThat(bytes).isLessThan(4L * buffers);
    }
}
