package dabc.core.internal.node;

import dabc.core.DabcException;
import dabc.core.internal.config.SetupException;
import dabc.core.internal.setup.Element;

/** A library or the application's class is missing. {@code dabc_run} tells the two apart by its exit code. */
public final class LoadException extends DabcException {
    private final boolean library;

    LoadException(boolean library, Element place, DabcException cause) {
        super(describe(SetupException.at(place, cause)), cause);
        this.library = library;
    }

    public boolean isLibrary() {
        return library;
    }
}
