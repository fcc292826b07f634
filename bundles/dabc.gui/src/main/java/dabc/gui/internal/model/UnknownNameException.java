package dabc.gui.internal.model;

import dabc.core.DabcException;

/** A request names a node, command or parameter that is not there. */
public final class UnknownNameException extends DabcException {
    public UnknownNameException(String message) {
        super(message);
    }
}
