package dabc.gui.internal.access;

import dabc.core.DabcException;

/** A request that is turned down, with its HTTP status. */
public final class Refusal extends DabcException {
    public final int status;

    public Refusal(int status, String message) {
        super(message);
        this.status = status;
    }
}
