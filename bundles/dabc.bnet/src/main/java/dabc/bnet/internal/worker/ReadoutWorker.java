package dabc.bnet.internal.worker;

import dabc.bnet.WorkerApplication;
import dabc.bnet.internal.control.Orders;
import dabc.core.DabcException;
import dabc.core.Key;
import dabc.core.Setting;
import java.util.List;

/** What all of our workers share: the settings of their sources, and the filter. */
public abstract class ReadoutWorker extends WorkerApplication {
    final Setting<Integer> readoutBuffer = setting(Key.ofInt("ReadoutBuffer", 2048, "The size of a source's buffers")
            .unit("bytes")
            .range(16, 64 << 20));
    final Setting<Long> readoutPool = setting(Orders.poolSize("ReadoutPoolSize", 4, "the sources' data"));
    final Setting<Integer> modus =
            setting(Key.ofInt("CombinerModus", 0, "The test worker's combiner: 0 copies its inputs, 1 chains them")
                    .range(0, 1));

    ReadoutWorker() {}

    final List<String> requiredSources() {
        if (sources().isEmpty()) {
            throw new DabcException(node().name() + " has IsSender, but its NumReadouts is 0");
        }
        return sources();
    }
}
