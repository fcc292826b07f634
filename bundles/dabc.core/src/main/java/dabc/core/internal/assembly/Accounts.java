package dabc.core.internal.assembly;

import dabc.core.Counter;
import dabc.core.internal.balance.Audit;
import dabc.core.internal.balance.FileRequirement;
import dabc.core.internal.balance.LinkCounters;
import dabc.core.internal.balance.PartCounters;
import dabc.core.internal.flow.ActorPort;
import dabc.core.internal.flow.DeclaredAccount;
import dabc.core.internal.flow.Link;
import dabc.core.internal.flow.PortEnds;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Gathers the counters of an assembly's parts and links, including those that have left it. Any thread. */
final class Accounts {
    private final Parts parts;
    private final List<LinkCounters> links = new ArrayList<>();
    private final List<PartCounters> removedTransports = new ArrayList<>();

    /** By module: what its earlier versions counted, and no later one has taken over. */
    private final Map<String, List<Counter>> earlierCounters = new HashMap<>();

    /** Modules of which an earlier version had no account. */
    private final Set<String> earlierUndeclared = new HashSet<>();

    private final FileRequirement fileRequirement = new FileRequirement();

    Accounts(Parts parts) {
        this.parts = parts;
    }

    synchronized void linked(Link link, PortEnds from, PortEnds to) {
        links.add(new LinkCounters(link.holderName(), from.sent, to.received, link.unprocessed()));
    }

    /** Takes a closed transport out of the assembly, in one step so that no audit sees it twice. */
    synchronized void remove(ProcessorHost transport) {
        parts.transports.remove(transport);
        removedTransports.add(ofTransport(transport));
    }

    /** @param notTakenOver what the old version counted beyond what the new one began with */
    synchronized void replaced(ProcessorHost old, Collection<Counter> notTakenOver) {
        earlierCounters.computeIfAbsent(old.path(), unused -> new ArrayList<>()).addAll(notTakenOver);
        if (!hasAccount(old)) {
            earlierUndeclared.add(old.path());
        }
    }

    synchronized void requireFile(boolean required) {
        Map<String, Long> withoutFile = new HashMap<>();
        allParts().forEach(part -> withoutFile.merge(part.place(), part.eventsWithoutFile(), Long::sum));
        fileRequirement.set(required, withoutFile);
    }

    synchronized Audit audit(boolean ended) {
        return new Audit(allParts(), links, fileRequirement, ended);
    }

    private List<PartCounters> allParts() {
        List<PartCounters> transports = new ArrayList<>(removedTransports);
        parts.transports.forEach(host -> transports.add(ofTransport(host)));
        Map<String, List<PartCounters>> byPort = new HashMap<>();
        transports.forEach(each -> byPort.computeIfAbsent(each.place(), unused -> new ArrayList<>())
                .add(each));
        // In the order in which the data flows: a module stands between the transports of its inputs and its outputs.
        List<PartCounters> all = new ArrayList<>();
        for (ModuleSlot module : inFlowOrder()) {
            module.ports.stream().filter(Accounts::bringsData).forEach(port -> all.addAll(take(byPort, port)));
            all.add(ofModule(module, transports));
            module.ports.forEach(port -> all.addAll(take(byPort, port)));
        }
        return all;
    }

    /** A bidirectional port is taken at its name. */
    private static boolean bringsData(PortSlot port) {
        return !port.isOutput() || (port.isInput() && port.item.name().startsWith("Input"));
    }

    private static List<PartCounters> take(Map<String, List<PartCounters>> byPort, PortSlot port) {
        List<PartCounters> found = byPort.remove(port.item.path());
        return found == null ? List.of() : found;
    }

    private List<ModuleSlot> inFlowOrder() {
        List<ModuleSlot> ordered = new ArrayList<>();
        Set<ModuleSlot> seen = new HashSet<>();
        parts.modules.forEach(module -> addAfterFeeders(module, seen, ordered));
        return ordered;
    }

    private void addAfterFeeders(ModuleSlot module, Set<ModuleSlot> seen, List<ModuleSlot> ordered) {
        if (seen.add(module)) {
            for (PortSlot port : module.ports) {
                Link link = port.ends.in();
                if (link != null && bringsData(port)) {
                    parts.module(link.producer().holderName())
                            .ifPresent(feeder -> addAfterFeeders(feeder, seen, ordered));
                }
            }
            ordered.add(module);
        }
    }

    private PartCounters ofModule(ModuleSlot module, List<PartCounters> transports) {
        ProcessorHost host = module.host;
        Set<String> filePorts = new HashSet<>();
        transports.stream().filter(each -> !each.files().isEmpty()).forEach(each -> filePorts.add(each.place()));
        host.declarations().accounts().stream()
                .flatMap(account -> account.fileOutputs().stream())
                .forEach(name -> filePorts.add(host.path() + "/" + name));
        return new PartCounters(
                host.path(),
                hasAccount(host) && !earlierUndeclared.contains(host.path()),
                module.ports.stream().noneMatch(PortSlot::isInput),
                earlierCounters.containsKey(host.path()),
                Stream.concat(
                                host.declarations().counters().stream(),
                                earlierCounters.getOrDefault(host.path(), List.of()).stream())
                        .toList(),
                module.ports.stream()
                        .map(port -> PartCounters.Port.of(port.ends, filePorts.contains(port.item.path())))
                        .toList(),
                List.of(),
                routes(host));
    }

    private static PartCounters ofTransport(ProcessorHost host) {
        List<ActorPort> ports = host.declarations().ports();
        return new PartCounters(
                host.path(),
                hasAccount(host),
                ports.stream().noneMatch(ActorPort::isInput),
                false,
                host.declarations().counters(),
                ports.stream()
                        .map(port -> PartCounters.Port.of(port.ends(), false))
                        .toList(),
                List.copyOf(host.files),
                routes(host));
    }

    private static boolean hasAccount(ProcessorHost host) {
        return !host.declarations().accounts().isEmpty()
                || host.declarations().counters().stream().anyMatch(PartCounters::isTerm);
    }

    private static List<DeclaredAccount.RouteCounter> routes(ProcessorHost host) {
        return host.declarations().accounts().stream()
                .flatMap(account -> account.routes().stream())
                .toList();
    }
}
