package dabc.mbs.internal.cli;

import dabc.core.DabcName;
import dabc.core.FileFormat;
import dabc.event.file.EventTools;
import dabc.mbs.internal.format.LmdLayout;
import dabc.mbs.internal.format.MbsFormat;
import java.io.IOException;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.osgi.service.component.annotations.Component;

/** Has {@code dabc runs verify} advise {@code dabc lmd recover} for LMD files. */
@Component
@DabcName(FileFormat.PREFIX + LmdLayout.NAME)
public final class LmdFormat implements FileFormat {
    @Override
    public Contents read(Path file, long mostEvents, Consumer<String> faults) throws IOException {
        return new EventTools(new MbsFormat()).verifier("dabc lmd recover").read(file, mostEvents, faults);
    }
}
