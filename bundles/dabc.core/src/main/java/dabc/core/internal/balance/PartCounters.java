package dabc.core.internal.balance;

import dabc.core.Account;
import dabc.core.Counter;
import dabc.core.internal.flow.DeclaredAccount;
import dabc.core.internal.flow.PortEnds;
import dabc.core.internal.flow.Traffic;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * All that has been counted for one module or transport, by the part and by core. It refers to no part, queue or pool,
 * so it may outlast them. Any thread.
 *
 * @param declared whether the part has an account
 * @param source whether it has no input
 * @param replaced whether it had an earlier version, which may not have counted what this one counts at its ports
 */
public record PartCounters(
        String place,
        boolean declared,
        boolean source,
        boolean replaced,
        List<Counter> counters,
        List<Port> ports,
        List<? extends File> files,
        List<DeclaredAccount.RouteCounter> routes) {

    /** @param forFile whether the port is meant for a file, or has had one in this run */
    public record Port(
            Traffic received, Traffic sent, Traffic discarded, Counter copied, Counter notCopied, boolean forFile) {
        public static Port of(PortEnds ends, boolean forFile) {
            return new Port(ends.received, ends.sent, ends.discarded, ends.copied, ends.notCopied, forFile);
        }
    }

    /** A file that the part has written. */
    public interface File {
        long events();

        boolean isLost();
    }

    /** Whether a counter of this kind is a term of its part's account. */
    public static boolean isTerm(Counter counter) {
        return Term.of(counter.kind()).isPresent();
    }

    /** The row for events, and one for each other unit that has a sum of its own. */
    List<Row> rows() {
        Map<String, Row> byUnit = new LinkedHashMap<>();
        Row events = countedByCore();
        byUnit.put(Account.EVENTS, events);
        for (Counter counter : counters) {
            boolean countedAtPorts = counter.kind() == Counter.Kind.PASSED && isInEvents(counter);
            Term.of(counter.kind())
                    .filter(unused -> !countedAtPorts)
                    .ifPresent(term -> byUnit.computeIfAbsent(counter.unit(), unit -> new Row(place, unit))
                            .add(term, counter.get()));
        }
        for (Row row : byUnit.values()) {
            boolean countsIntake =
                    counters(Counter.Kind.TAKEN, row.unit).findAny().isPresent()
                            || counters(Counter.Kind.BUILT, row.unit).findAny().isPresent();
            if (!countsIntake && (source || !row.unit.equals(Account.EVENTS))) {
                row.add(Term.TAKEN, -row.difference());
            }
        }
        // Buffers that do not say how many events they hold explain a surplus, and leave nothing to check against.
        boolean uncounted = ports.stream().anyMatch(port -> port.received.uncounted.get() > 0);
        events.setChecked(declared && !(uncounted && events.difference() < 0));
        return new ArrayList<>(byUnit.values());
    }

    public long eventsWithoutFile() {
        return countedByCore().get(Term.NOT_RECORDED);
    }

    private Row countedByCore() {
        Row row = new Row(place, Account.EVENTS);
        long discarded = 0;
        long withoutFile = 0;
        for (Port port : ports) {
            row.add(Term.RECEIVED, port.received.events.get());
            row.add(Term.COPIED, port.copied.get());
            row.add(Term.SENT, port.sent.events.get());
            discarded += port.discarded.events.get();
            if (port.forFile) {
                withoutFile = Math.max(withoutFile, port.discarded.events.get() + port.notCopied.get());
            }
        }
        // Events that missed the file may have gone to another output, such as a server's. They count as copies then.
        row.add(Term.COPIED, Math.max(0, withoutFile - discarded));
        row.add(Term.NOT_RECORDED, Math.max(withoutFile, discarded));
        files.forEach(file -> row.add(file.isLost() ? Term.LOST : Term.WRITTEN, file.events()));
        return row;
    }

    private static boolean isInEvents(Counter counter) {
        return counter.unit().equals(Account.EVENTS);
    }

    Stream<Counter> counters(Counter.Kind kind, String unit) {
        return counters.stream()
                .filter(counter -> counter.kind() == kind && counter.unit().equals(unit));
    }

    /** The events that core has seen leave, each once. */
    long eventsPassed() {
        return ports.stream()
                .mapToLong(port -> port.sent.events.get() - port.copied.get() + port.discarded.events.get())
                .sum();
    }

    Stream<Route> routeEnds() {
        return routes.stream().map(end -> {
            long count = end.counter().get();
            String unit = end.counter().unit();
            return switch (end.role()) {
                case SENT -> new Route(end.route(), unit, count, null, false, false);
                case CONFIRMED -> new Route(end.route(), unit, count, null, false, true);
                case RECEIVED -> new Route(end.route(), unit, null, count, false, false);
                case MAY_DIFFER -> new Route(end.route(), "", null, null, count > 0, false);
            };
        });
    }

    Stream<String> notes() {
        return counters.stream()
                .filter(counter -> counter.kind() == Counter.Kind.NOTED && counter.get() != 0)
                .map(counter -> place + "/" + counter.name() + " is " + counter.get() + ": " + counter.meaning());
    }
}
