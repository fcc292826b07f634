package dabc.mbs.internal.cli;

import dabc.core.DabcException;
import dabc.core.DabcName;
import dabc.core.FileFormat;
import dabc.mbs.internal.file.LmdHeader;
import dabc.mbs.internal.file.LmdOutput;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Consumer;
import org.osgi.service.component.annotations.Component;

/** Reads a run's LMD files for {@code dabc runs verify}, as {@code dabc lmd info} does. */
@Component
@DabcName(FileFormat.PREFIX + LmdOutput.FORMAT)
public final class LmdFormat implements FileFormat {
    @Override
    public Contents read(Path file, long mostEvents, Consumer<String> faults) throws IOException {
        Figures figures = new Figures();
        try {
            boolean whole =
                    new EventScanner(event -> figures.events() < mostEvents && figures.add(event) > 0).scanFile(file);
            if (whole) {
                checkCount(file, figures.events(), faults);
            }
        } catch (DabcException e) {
            faults.accept(DabcException.describe(e) + "; dabc lmd recover cuts it there");
        }
        return figures.contents();
    }

    private static void checkCount(Path file, long events, Consumer<String> faults) throws IOException {
        try (FileChannel channel = FileChannel.open(file)) {
            Optional<Integer> count = LmdHeader.read(channel).map(LmdHeader::count);
            if (count.isPresent() && count.get() != LmdHeader.countFor(events)) {
                faults.accept((count.get() == LmdHeader.UNKNOWN_COUNT
                                ? "it was never closed"
                                : "its header names " + count.get() + " of its " + events + " events")
                        + "; dabc lmd recover mends that");
            }
        }
    }
}
