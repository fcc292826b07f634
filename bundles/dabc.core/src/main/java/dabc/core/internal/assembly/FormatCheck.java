package dabc.core.internal.assembly;

import dabc.core.DabcException;
import dabc.core.internal.flow.ActorPort;
import dabc.core.internal.flow.Declarations;
import java.util.ArrayDeque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;

/**
 * Refuses to join ports that have declared different formats, also where modules that pass buffers on lie between
 * them. Every connection is checked as it is made, so one declaration on each side stands for that whole side.
 */
final class FormatCheck {
    /** A declared format, and the words that name its port in a message. */
    private record Claim(String format, String port, boolean gives) {}

    private FormatCheck() {}

    static void requireMatch(PortSlot output, PortSlot input) {
        mismatch(search(output, List.of()), search(input, List.of())).ifPresent(text -> {
            throw new DabcException(text);
        });
    }

    /** A transport that the port has now is about to be replaced, and so does not count. */
    static void requireMatch(PortSlot port, ProcessorHost transport) {
        mismatch(search(port, List.of()), claimOf(port, transport)).ifPresent(text -> {
            throw transport.scope.problem(text);
        });
    }

    /** Why this new version of a module does not fit what the module is connected to. */
    static Optional<String> mismatchOfSuccessor(ModuleSlot module, ProcessorHost successor) {
        Optional<Claim> passed = Optional.empty();
        for (PortSlot port : module.ports) {
            Optional<Claim> outside = claimOfTransport(port)
                    .or(() -> Optional.ofNullable(port.peer).flatMap(peer -> search(peer, module.ports)));
            Optional<Claim> own = claimOf(port, successor.declarations());
            boolean passes = own.isEmpty() && successor.declarations().passesFormat();
            Optional<String> mismatch = mismatch(passes ? passed : own, outside);
            if (mismatch.isPresent()) {
                return mismatch;
            }
            if (passes && passed.isEmpty()) {
                passed = outside;
            }
        }
        return Optional.empty();
    }

    private static Optional<String> mismatch(Optional<Claim> one, Optional<Claim> other) {
        if (one.isEmpty() || other.isEmpty() || one.get().format.equals(other.get().format)) {
            return Optional.empty();
        }
        boolean swap = other.get().gives && !one.get().gives;
        return Optional.of("the formats do not match: " + text((swap ? other : one).get()) + ", but "
                + text((swap ? one : other).get()));
    }

    private static String text(Claim claim) {
        return claim.port + (claim.gives ? " gives " : " takes ") + claim.format;
    }

    /** The nearest declaration that holds for a port, looking into its module and not at what it is connected to. */
    private static Optional<Claim> search(PortSlot start, List<PortSlot> excluded) {
        Set<PortSlot> seen = new HashSet<>(excluded);
        Queue<PortSlot> waiting = new ArrayDeque<>(List.of(start));
        for (PortSlot port = waiting.poll(); port != null; port = waiting.poll()) {
            if (!seen.add(port)) {
                continue;
            }
            Declarations module = port.module.host.declarations();
            Optional<Claim> claim = claimOf(port, module);
            if (claim.isEmpty() && !port.equals(start)) {
                claim = claimOfTransport(port);
                Optional.ofNullable(port.peer).ifPresent(waiting::add);
            }
            if (claim.isPresent()) {
                return claim;
            }
            if (module.passesFormat()) {
                port.module.ports.stream()
                        .filter(each -> claimOf(each, module).isEmpty())
                        .forEach(waiting::add);
            }
        }
        return Optional.empty();
    }

    private static Optional<Claim> claimOf(PortSlot port, Declarations module) {
        return module.ports().stream()
                .filter(port::isLike)
                .findFirst()
                .flatMap(module::formatOf)
                .map(format -> new Claim(format, port.item.path(), !port.isInput()));
    }

    private static Optional<Claim> claimOfTransport(PortSlot port) {
        return Optional.ofNullable(port.transport).flatMap(transport -> claimOf(port, transport));
    }

    private static Optional<Claim> claimOf(PortSlot port, ProcessorHost transport) {
        for (ActorPort end : transport.declarations().ports()) {
            Optional<String> format = transport.declarations().formatOf(end);
            if (format.isPresent()) {
                return Optional.of(
                        new Claim(format.get(), transport.className() + " at " + port.item.path(), end.isOutput()));
            }
        }
        return Optional.empty();
    }
}
