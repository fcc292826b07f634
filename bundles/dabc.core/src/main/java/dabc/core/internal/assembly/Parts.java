package dabc.core.internal.assembly;

import dabc.core.DabcException;
import dabc.core.internal.flow.Actor;
import dabc.core.internal.flow.Link;
import dabc.core.internal.tree.Nearest;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.stream.Stream;

/** Everything that an assembly consists of. The manager changes it; actors' threads only read the lists. */
final class Parts {
    final List<DeviceHost> devices = new CopyOnWriteArrayList<>();
    final List<ModuleSlot> modules = new CopyOnWriteArrayList<>();
    final List<ProcessorHost> transports = new CopyOnWriteArrayList<>();
    final List<Link> links = new CopyOnWriteArrayList<>();

    /** What transports reported when they were closed in mid-run, for DoHalt's account. */
    final List<String> earlierLosses = new CopyOnWriteArrayList<>();

    final Accounts accounts = new Accounts(this);
    final Workers workers = new Workers();
    final Pools pools;

    /** What the manager is waiting for, to be named if the deadline passes. */
    volatile String awaited = "";

    Parts(Pools pools) {
        this.pools = pools;
    }

    /** Modules, then transports. */
    List<ProcessorHost> processors() {
        return Stream.concat(modules.stream().map(module -> module.host), transports.stream())
                .toList();
    }

    /** Whether there is a data flow, and all of it has come to its end. */
    boolean allFinished() {
        return !links.isEmpty()
                && links.stream()
                        .allMatch(link ->
                                link.producer().isFinished() && link.consumer().isFinished());
    }

    Optional<ModuleSlot> module(String name) {
        return modules.stream()
                .filter(module -> module.item.name().equals(name))
                .findFirst();
    }

    DeviceHost device(String name) {
        return devices.stream()
                .filter(device -> device.item.name().equals(name))
                .findFirst()
                .orElseThrow(() -> new DabcException("there is no device " + name));
    }

    PortSlot port(String path) {
        String[] names = path.split("/", 2);
        if (names.length < 2) {
            throw new DabcException("\"" + path + "\" is not a port; write it as Module/Port");
        }
        return module(names[0])
                .orElseThrow(() -> new DabcException("there is no module " + names[0]
                        + Nearest.hint(
                                names[0],
                                modules.stream()
                                        .map(module -> module.item.name())
                                        .toList())))
                .port(names[1]);
    }

    Link link(String name, int capacity, Actor producer, Actor consumer) {
        Link link = new Link(name, capacity, producer, consumer);
        links.add(link);
        return link;
    }

    /** Waits for a step of a part, until the transition's deadline interrupts the wait. */
    void await(PartHost host, Future<?> step) {
        awaited = host.path();
        try {
            step.get();
            awaited = "";
        } catch (ExecutionException e) {
            awaited = "";
            throw host.blame(e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new DabcException(host.path() + " did not answer in time", e);
        }
    }
}
