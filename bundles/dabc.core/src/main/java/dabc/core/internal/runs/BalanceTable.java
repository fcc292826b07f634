package dabc.core.internal.runs;

import dabc.core.Account;
import dabc.core.internal.balance.Balance;
import dabc.core.internal.balance.Row;
import dabc.core.internal.balance.Term;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A balance as {@code dabc runs show} prints it: what came in on the left of the bar, and where it went on the right. */
final class BalanceTable {
    private BalanceTable() {}

    static List<String> lines(Balance balance) {
        List<Row> rows = balance.shortRows();
        List<String> lines = new ArrayList<>();
        if (!rows.isEmpty()) {
            List<List<String>> columns = columns(rows);
            for (int i = 0; i <= rows.size(); i++) {
                int line = i;
                lines.add(columns.stream()
                        .map(column -> column.get(line))
                        .collect(Collectors.joining("  "))
                        .stripTrailing());
            }
        }
        if (!balance.uncheckedPlaces().isEmpty()) {
            lines.add("Unchecked: " + String.join(", ", balance.uncheckedPlaces()));
        }
        balance.notes().forEach(note -> lines.add("No loss: " + note));
        return lines;
    }

    private static List<List<String>> columns(List<Row> rows) {
        List<List<String>> columns = new ArrayList<>();
        columns.add(padded("Balance of events", rows.stream().map(BalanceTable::label), false));
        for (Term term : Term.values()) {
            if (term == Term.SENT) {
                columns.add(
                        IntStream.rangeClosed(0, rows.size()).mapToObj(i -> "|").toList());
            }
            if (rows.stream().anyMatch(row -> row.get(term) != 0)) {
                Stream<String> cells =
                        rows.stream().map(row -> row.get(term) == 0 ? "-" : Long.toString(row.get(term)));
                columns.add(padded(term.heading, cells, true));
            }
        }
        return columns;
    }

    private static String label(Row row) {
        return "  " + row.place + (row.unit.equals(Account.EVENTS) ? "" : ", " + row.unit)
                + (row.isChecked() ? "" : " (unchecked)");
    }

    private static List<String> padded(String heading, Stream<String> cells, boolean alignRight) {
        List<String> all = Stream.concat(Stream.of(heading), cells).toList();
        int width = all.stream().mapToInt(String::length).max().orElseThrow();
        return all.stream()
                .map(cell -> {
                    String gap = " ".repeat(width - cell.length());
                    return alignRight ? gap + cell : cell + gap;
                })
                .toList();
    }
}
