package dabc.core.internal.runs;

import dabc.core.DabcException;
import dabc.core.FileFormat;
import dabc.core.FileFormat.Contents;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * One file, read back and compared with its entry.
 *
 * @param events how many whole ones it has
 * @param words what was found, for the operator
 */
record FileCheck(boolean sound, long events, String words) {

    /** @param mayGrow whether the run goes on, so that the end of a file that is still open says nothing */
    static FileCheck of(FileEntry entry, Path file, FileFormat format, boolean mayGrow) {
        Contents recorded = entry.contents();
        List<String> faults = new ArrayList<>();
        try {
            Contents found = format.read(file, Long.MAX_VALUE, faults::add);
            boolean longer = entry.closed() == null && found.events() > recorded.events();
            Contents compared = longer ? format.read(file, recorded.events(), unused -> {}) : found;
            if (mayGrow && entry.closed() == null) {
                faults.clear();
            }
            if (!compared.equals(recorded)) {
                faults.add(
                        0,
                        "it has " + FileEntry.inWords(compared) + ", but the record has "
                                + FileEntry.inWords(recorded));
            }
            String beyond = longer ? "; " + (found.events() - recorded.events()) + " came after the last record" : "";
            return new FileCheck(
                    faults.isEmpty(),
                    found.events(),
                    faults.isEmpty() ? FileEntry.inWords(found) + beyond : String.join("; ", faults));
        } catch (IOException | DabcException e) {
            return new FileCheck(false, 0, DabcException.describe(e));
        }
    }
}
