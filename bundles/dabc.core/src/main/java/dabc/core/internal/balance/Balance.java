package dabc.core.internal.balance;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/**
 * The figures of one node, or of several together.
 *
 * @param notes what is worth naming, and is no loss
 */
public record Balance(List<Row> rows, List<Route> routes, List<String> notes) {
    public static final Balance EMPTY = new Balance(List.of(), List.of(), List.of());

    /** More places than this whose names differ only in the last number share a row of the short form. */
    private static final int MAX_NUMBERED_ROWS = 3;

    /** Adds up the rows of equal place and unit, and the ends of each route. */
    public static Balance sum(Collection<Balance> some) {
        return new Balance(
                joined(some.stream().flatMap(each -> each.rows.stream()).toList(), place -> place),
                Route.joined(some.stream().flatMap(each -> each.routes.stream()).toList()),
                some.stream().flatMap(each -> each.notes.stream()).toList());
    }

    static List<Row> joined(List<Row> rows, UnaryOperator<String> placeOf) {
        Map<List<String>, Row> joined = new LinkedHashMap<>();
        for (Row row : rows) {
            String place = placeOf.apply(row.place);
            joined.computeIfAbsent(List.of(place, row.unit), unused -> new Row(place, row.unit))
                    .addAll(row);
        }
        return List.copyOf(joined.values());
    }

    /** For a node that has not given its last figures, so that nothing can be concluded from its routes. */
    public Balance unfinished() {
        return new Balance(rows, routes.stream().map(Route::inDoubt).toList(), notes);
    }

    public Balance withNotesOf(String node) {
        return new Balance(
                rows, routes, notes.stream().map(note -> node + ": " + note).toList());
    }

    /** The routes whose ends differ without a cause. */
    public List<String> routeProblems() {
        return routes.stream().flatMap(route -> route.problem().stream()).toList();
    }

    public List<String> uncheckedPlaces() {
        return rows.stream()
                .filter(row -> !row.isChecked())
                .map(row -> row.place)
                .distinct()
                .toList();
    }

    /** The rows for a reader: without empty ones, and with one {@code Combiner/Input*} for many inputs. */
    public List<Row> shortRows() {
        List<Row> used = rows.stream().filter(row -> !row.isEmpty()).toList();
        Map<String, Long> alike = used.stream()
                .map(row -> row.place)
                .distinct()
                .collect(Collectors.groupingBy(Balance::withoutNumber, Collectors.counting()));
        return joined(
                used,
                place -> alike.getOrDefault(withoutNumber(place), 0L) > MAX_NUMBERED_ROWS
                        ? withoutNumber(place)
                        : place);
    }

    private static String withoutNumber(String place) {
        return place.replaceFirst("(?<!\\d)\\d+$", "*");
    }
}
