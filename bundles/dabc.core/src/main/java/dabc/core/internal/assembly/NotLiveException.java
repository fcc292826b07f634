package dabc.core.internal.assembly;

import dabc.core.DabcException;

/** Nothing is wrong with a new version, but it cannot take over in mid-run. */
public final class NotLiveException extends DabcException {
    NotLiveException(String reason) {
        super(reason);
    }
}
