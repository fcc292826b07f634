package dabc.core.internal.runs;

import dabc.core.internal.balance.Balance;
import dabc.core.internal.balance.Route;
import dabc.core.internal.balance.Row;
import dabc.core.internal.balance.Term;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The field {@code balance} of a record and of its nodes. Records of earlier releases have none. */
final class BalanceJson {
    static final String FIELD = "balance";

    private BalanceJson() {}

    static Map<String, @Nullable Object> write(Balance balance) {
        return new Fields()
                .put("rows", balance.rows().stream().map(BalanceJson::write).toList())
                .put("routes", balance.routes().stream().map(BalanceJson::write).toList())
                .put("unchecked", balance.uncheckedPlaces())
                .put("notes", balance.notes())
                .asMap();
    }

    private static Map<String, @Nullable Object> write(Row row) {
        Fields json = new Fields().put("place", row.place).put("unit", row.unit).put("checked", row.isChecked());
        for (Term term : Term.values()) {
            if (row.get(term) != 0) {
                json.put(term.field, row.get(term));
            }
        }
        return json.asMap();
    }

    private static Map<String, @Nullable Object> write(Route route) {
        return new Fields()
                .put("name", route.name())
                .put("unit", route.unit())
                .put("sent", route.sent())
                .put("received", route.received())
                .put("mayDiffer", route.mayDiffer())
                .put("mayRepeat", route.mayRepeat())
                .asMap();
    }

    /** The sum over the nodes; empty if none of them has a balance. */
    static Optional<Balance> sumOf(List<NodeEntry> nodes) {
        List<Balance> all = nodes.stream()
                .flatMap(node -> read(node.details()).stream()
                        .map(balance -> node.ended() == null ? balance.unfinished() : balance)
                        .map(balance -> nodes.size() > 1 ? balance.withNotesOf(node.name()) : balance))
                .toList();
        return all.isEmpty() ? Optional.empty() : Optional.of(Balance.sum(all));
    }

    static Optional<Balance> read(Fields owner) {
        return Optional.ofNullable(owner.asMap().get(FIELD))
                .map(value -> Fields.of(value, "\"" + FIELD + "\""))
                .map(json -> new Balance(
                        json.objects("rows").stream().map(BalanceJson::readRow).toList(),
                        json.objects("routes").stream()
                                .map(BalanceJson::readRoute)
                                .toList(),
                        json.texts("notes")));
    }

    private static Row readRow(Fields json) {
        Row row = new Row(json.text("place"), json.text("unit"));
        row.setChecked(json.flag("checked"));
        for (Term term : Term.values()) {
            Optional.ofNullable(json.numberOrNull(term.field)).ifPresent(amount -> row.add(term, amount));
        }
        return row;
    }

    private static Route readRoute(Fields json) {
        return new Route(
                json.text("name"),
                json.text("unit"),
                json.numberOrNull("sent"),
                json.numberOrNull("received"),
                json.flag("mayDiffer"),
                json.asMap().containsKey("mayRepeat") && json.flag("mayRepeat"));
    }
}
