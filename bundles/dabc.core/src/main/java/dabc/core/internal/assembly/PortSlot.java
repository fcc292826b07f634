package dabc.core.internal.assembly;

import dabc.core.Item;
import dabc.core.Key;
import dabc.core.Setting;
import dabc.core.internal.config.Scope;
import dabc.core.internal.flow.ActorPort;
import dabc.core.internal.flow.Link;
import dabc.core.internal.flow.PortEnds;
import dabc.core.internal.flow.Traffic;
import dabc.core.internal.setup.Element;
import dabc.core.internal.setup.Step;
import dabc.core.internal.tree.Levels;
import dabc.core.internal.tree.Probe;
import dabc.core.internal.tree.TreeItem;
import java.net.URL;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** A module's port as the node sees it: its settings, its counters, and what is connected to it. */
final class PortSlot {
    private static final int LONGEST_QUEUE = 1 << 16;
    private static final Key<String> URL = Key.ofText("url", "", "The port's transport, as in lmd://run.lmd")
            .local()
            .file();
    private static final Key<Integer> HEADER_SIZE = Key.ofInt(
                    "HeaderSize", 0, "The least room for a header in the module's buffers")
            .unit("bytes")
            .range(0, Pools.LARGEST_HEADER);

    final ModuleSlot module;
    final TreeItem item;
    final String alias;
    final PortEnds ends = new PortEnds();
    final int inputQueue;
    final int outputQueue;
    final int headerSize;
    final Setting<String> url;
    volatile @Nullable ProcessorHost transport;

    /** The other module's port that this one is connected to. */
    volatile @Nullable PortSlot peer;

    /** @param alias the port's name by its number, as today's DABC writes it: {@code Output1} */
    PortSlot(ModuleSlot module, ActorPort port, String alias) {
        this.module = module;
        this.alias = alias;
        Scope scope = module.item.scope().child(Step.port(port.name(), alias, port.isInput(), port.isOutput()));
        item = module.item.addChild(port.name(), Item.Kind.PORT, scope);
        inputQueue = port.isInput() ? declareQueue("Input", port.inputQueueSize(), ends::in) : 0;
        outputQueue = port.isOutput() ? declareQueue("Output", port.outputQueueSize(), ends::out) : 0;
        headerSize = item.addSetting(HEADER_SIZE).get();
        url = item.addSetting(URL);
        item.setTap(ends.tap::next);
        if (port.isInput()) {
            show(ends.received);
        }
        if (port.isOutput()) {
            show(ends.sent);
            show(ends.discarded);
        }
    }

    private int declareQueue(String direction, int fromCode, Supplier<@Nullable Link> link) {
        Key<Integer> size = Key.ofInt(direction + "QueueSize", fromCode, "How many buffers may wait at this port")
                .alias(direction + "QueueLength", "queue")
                .unit("buffers")
                .range(1, LONGEST_QUEUE);
        item.add(probe(direction + "QueueFill", "Buffers that wait in the queue", link, Link::fill), Levels.PORT);
        item.add(
                probe(
                        direction + "QueueCapacity",
                        "The longer of the queue sizes at the two ends; 0 if unconnected",
                        link,
                        Link::capacity),
                Levels.PORT);
        return item.addSetting(size).get();
    }

    private static Probe probe(
            String name, String meaning, Supplier<@Nullable Link> link, ToLongFunction<Link> figure) {
        return new Probe(name, "buffers", meaning, () -> {
            Link present = link.get();
            return present == null ? 0 : figure.applyAsLong(present);
        });
    }

    private void show(Traffic traffic) {
        traffic.counters().forEach(counter -> item.add(counter, Levels.PORT));
    }

    boolean isInput() {
        return inputQueue > 0;
    }

    boolean isOutput() {
        return outputQueue > 0;
    }

    /** Whether a part's port has this one's name and direction. */
    boolean isLike(ActorPort port) {
        return item.name().equals(port.name()) && isInput() == port.isInput() && isOutput() == port.isOutput();
    }

    boolean isConnected() {
        return ends.in() != null || ends.out() != null;
    }

    Optional<Element> urlSource() {
        return item.scope().sourceOf(URL);
    }
}
