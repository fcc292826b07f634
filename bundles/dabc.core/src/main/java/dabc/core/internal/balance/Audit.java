package dabc.core.internal.balance;

import dabc.core.Account;
import dabc.core.Counter;
import dabc.core.internal.flow.Traffic;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Reads a node's counters once, draws up its balance, and says what does not balance. */
public final class Audit {
    private final boolean ended;
    private final List<Row> rows = new ArrayList<>();
    private final List<String> problems = new ArrayList<>();
    private final Balance balance;

    /**
     * @param ended whether nothing moves any more. Until then a difference is under way, and counts as held
     */
    public Audit(List<PartCounters> parts, List<LinkCounters> links, FileRequirement files, boolean ended) {
        this.ended = ended;
        parts.forEach(part -> checkPart(part, files));
        links.stream()
                .collect(Collectors.groupingBy(LinkCounters::sent, LinkedHashMap::new, Collectors.toList()))
                .forEach(this::checkLinks);
        balance = new Balance(
                Balance.joined(rows, place -> place),
                Route.joined(parts.stream().flatMap(PartCounters::routeEnds).toList()),
                parts.stream().flatMap(PartCounters::notes).toList());
    }

    public Balance balance() {
        return balance;
    }

    /** Why the run is incomplete, one line each. Lost files and counters of losses are named elsewhere. */
    public List<String> problems() {
        return problems;
    }

    private void checkPart(PartCounters part, FileRequirement files) {
        for (Row row : part.rows()) {
            long withoutFile = row.get(Term.NOT_RECORDED);
            long unwanted = withoutFile == 0 ? 0 : files.lostOf(row.place, withoutFile);
            if (unwanted > 0) {
                row.add(Term.NOT_RECORDED, -unwanted).add(Term.LOST, unwanted);
                problems.add(unwanted + " events are lost at " + row.place + ", because no file was open");
            }
            if (ended && row.get(Term.HELD) != 0) {
                problems.add(row.place + " still held " + row.get(Term.HELD) + " " + row.unit + " at the end");
            }
            if (row.isChecked() && settle(row) && row.unit.equals(Account.EVENTS)) {
                checkPassed(part);
            }
            rows.add(row);
        }
    }

    /** Gives the row's difference a term, and says whether there was none. */
    private boolean settle(Row row) {
        long difference = row.difference();
        if (!ended) {
            row.add(Term.HELD, Math.max(0, difference));
        } else if (difference != 0) {
            problems.add(row.place + " does not balance: " + Math.abs(difference)
                    + (difference > 0
                            ? " of its " + row.incoming() + " " + row.unit + " cannot be accounted for"
                            : " more " + row.unit + " went out than the " + row.incoming() + " that came in"));
            row.add(Term.UNEXPLAINED, difference);
        }
        return difference == 0;
    }

    private void checkPassed(PartCounters part) {
        List<Counter> declared =
                part.counters(Counter.Kind.PASSED, Account.EVENTS).toList();
        long claimed = declared.stream().mapToLong(Counter::get).sum();
        if (ended && !part.replaced() && !declared.isEmpty() && claimed != part.eventsPassed()) {
            problems.add(part.place() + " does not balance: it counts " + claimed
                    + " events as passed on, and its outputs count " + part.eventsPassed());
        }
    }

    private void checkLinks(Traffic sent, List<LinkCounters> links) {
        Row events = linkRow(sent, links, traffic -> traffic.events);
        Row buffers = linkRow(sent, links, traffic -> traffic.buffers);
        // Buffers may hold no counted events, so they are compared too.
        Row shown = ended && events.difference() == 0 && buffers.difference() != 0 ? buffers : events;
        if (!settle(shown) || shown.get(Term.LOST) > 0) {
            rows.add(shown);
        }
    }

    private static Row linkRow(Traffic sent, List<LinkCounters> links, Function<Traffic, Counter> figure) {
        Row row = new Row("Queue at " + links.get(0).place(), figure.apply(sent).unit());
        for (LinkCounters link : links) {
            row.add(Term.SENT, figure.apply(link.received()).get());
            row.add(Term.LOST, figure.apply(link.unprocessed()).get());
        }
        return row.add(Term.RECEIVED, figure.apply(sent).get());
    }
}
