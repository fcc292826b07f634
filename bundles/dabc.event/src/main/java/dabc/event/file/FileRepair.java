package dabc.event.file;

import java.nio.ByteBuffer;
import org.osgi.annotation.versioning.ProviderType;

/** Collects what is to be done to a file. Nothing happens before the plan is whole, and nothing in a dry run. */
@ProviderType
public interface FileRepair {
    /**
     * Drops all from this offset on, and reports that. The bytes are kept in a file beside it, unless they are zeros.
     *
     * @param worthless true if they are plainly the beginning of one event, and need not be kept either
     */
    void cut(long offset, boolean worthless);

    /** Writes a header or a trailer, after the cut. */
    void write(long offset, ByteBuffer bytes);

    /** Names a change for the operator, as in {@code report("wrote", "write", "the stop event")}. */
    void report(String pastVerb, String verb, String object);

    /** Tells the operator something that is no change. */
    void remark(String text);
}
