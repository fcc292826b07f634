package dabc.core.internal.assembly;

import dabc.core.DabcException;
import dabc.core.ProcessingModule;
import dabc.core.internal.flow.Actor;
import dabc.core.internal.flow.ActorPort;
import dabc.core.internal.flow.PortEnds;
import dabc.core.internal.tree.TreeItem;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;

/** The lasting part of a module: its place in the tree, its actor and its ports. */
final class ModuleSlot {
    final TreeItem item;
    final Actor actor;
    final List<PortSlot> ports = new CopyOnWriteArrayList<>();
    volatile ProcessorHost host;

    ModuleSlot(Catalog.Lease<? extends ProcessingModule> lease, TreeItem item, Actor actor, Surroundings surroundings) {
        this.item = item;
        this.actor = actor;
        this.host = new ProcessorHost(lease, item, item.scope(), actor, this::addPort, surroundings);
    }

    private PortEnds addPort(ActorPort port) {
        long number = ports.stream()
                .filter(other -> other.isInput() == port.isInput())
                .count();
        boolean numbered = port.name().matches("(Input|Output)\\d+");
        PortSlot slot =
                new PortSlot(this, port, numbered ? port.name() : (port.isInput() ? "Input" : "Output") + number);
        ports.add(slot);
        return slot.ends;
    }

    /** The port that a successor's port of this name and direction would take over. */
    Optional<PortSlot> portLike(ActorPort port) {
        return ports.stream().filter(each -> each.isLike(port)).findFirst();
    }

    PortEnds endsLike(ActorPort port) {
        return portLike(port).map(found -> found.ends).orElseGet(PortEnds::new);
    }

    /** By its name, else by its number; {@code Input} and {@code Output} also name the first. */
    PortSlot port(String name) {
        return ports.stream()
                .filter(port -> port.item.name().equals(name))
                .findFirst()
                .or(() -> ports.stream()
                        .filter(port -> port.alias.equals(name) || port.alias.equals(name + "0"))
                        .findFirst())
                .orElseThrow(() -> new DabcException(item.name() + " has no port " + name + "; it has "
                        + ports.stream().map(port -> port.item.name()).collect(Collectors.joining(", "))));
    }

    int outputQueueTotal() {
        return ports.stream().mapToInt(port -> port.outputQueue).sum();
    }

    int headerSize() {
        return ports.stream().mapToInt(port -> port.headerSize).max().orElse(0);
    }
}
