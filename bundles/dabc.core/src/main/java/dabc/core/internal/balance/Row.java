package dabc.core.internal.balance;

import java.util.EnumMap;
import java.util.Map;

/** One row of a balance: a part's or a queue's figures in one unit. It is not changed once it is in a {@link Balance}. */
public final class Row {
    public final String place;
    public final String unit;

    private final Map<Term, Long> terms = new EnumMap<>(Term.class);
    private boolean checked = true;

    public Row(String place, String unit) {
        this.place = place;
        this.unit = unit;
    }

    public long get(Term term) {
        return terms.getOrDefault(term, 0L);
    }

    public Row add(Term term, long amount) {
        terms.merge(term, amount, Long::sum);
        return this;
    }

    void addAll(Row other) {
        other.terms.forEach(this::add);
        checked &= other.checked;
    }

    /** False for a part without an account, of which only core's own counts are known. */
    public boolean isChecked() {
        return checked;
    }

    public void setChecked(boolean value) {
        checked = value;
    }

    boolean isEmpty() {
        return terms.values().stream().allMatch(amount -> amount == 0);
    }

    long incoming() {
        return sum(true);
    }

    /** What came in, less what is known to have gone somewhere. */
    long difference() {
        return sum(true) - sum(false);
    }

    private long sum(boolean incoming) {
        return terms.entrySet().stream()
                .filter(term -> term.getKey().isIncoming() == incoming)
                .mapToLong(Map.Entry::getValue)
                .sum();
    }
}
