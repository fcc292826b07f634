package dabc.core.internal.balance;

import dabc.core.Counter;
import java.util.Optional;

/** A column of the balance. Those up to {@link #COPIED} count what came in, and the others where it went. */
public enum Term {
    RECEIVED("received", "Received"),
    TAKEN("taken", "Read"),
    BUILT("built", "Built"),
    COPIED("copied", "Copied"),
    SENT("sent", "Passed on"),
    USED("used", "Built in"),
    WRITTEN("written", "Written"),
    DELIVERED("delivered", "Delivered"),
    LEFT_OUT("leftOut", "Left out"),
    NOT_RECORDED("notRecorded", "Not recorded"),
    HELD("held", "Held"),
    LOST("lost", "Lost"),
    /** Negative if more went out than came in. */
    UNEXPLAINED("unexplained", "Unexplained");

    /** Its name in a record. */
    public final String field;

    public final String heading;

    Term(String field, String heading) {
        this.field = field;
        this.heading = heading;
    }

    public boolean isIncoming() {
        return compareTo(COPIED) <= 0;
    }

    static Optional<Term> of(Counter.Kind kind) {
        return switch (kind) {
            case TAKEN -> Optional.of(TAKEN);
            case BUILT -> Optional.of(BUILT);
            case PASSED -> Optional.of(SENT);
            case USED -> Optional.of(USED);
            case DELIVERED -> Optional.of(DELIVERED);
            case LEFT_OUT -> Optional.of(LEFT_OUT);
            case HELD -> Optional.of(HELD);
            case LOST -> Optional.of(LOST);
            case PLAIN, FAULT, NOTED -> Optional.empty();
        };
    }
}
