package dabc.core.internal.config;

import dabc.core.DabcException;
import dabc.core.internal.setup.Element;

/** A failure whose message begins with its place in the setup file, and so needs no other introduction. */
public final class SetupException extends DabcException {
    public SetupException(Element place, String cause) {
        super(place.line() == 0 ? cause : place.location() + ": " + cause);
    }

    /** Gives a failure this place, unless it already has one. */
    public static DabcException at(Element place, Throwable failure) {
        if (failure instanceof SetupException located) {
            return located;
        }
        DabcException wrapped = new SetupException(place, describe(failure));
        wrapped.addSuppressed(failure);
        return wrapped;
    }
}
