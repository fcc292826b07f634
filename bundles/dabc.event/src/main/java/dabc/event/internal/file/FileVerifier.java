package dabc.event.internal.file;

import dabc.core.DabcName;
import dabc.core.FileFormat;
import dabc.core.control.Nodes;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** Reads a run's files of any format for {@code dabc runs verify}, as {@code dabc events info} does. */
@Component
@DabcName(FileFormat.ANY)
public final class FileVerifier implements FileFormat {
    private final Supplier<Formats> formats;
    private final String recoverCommand;

    @Activate
    public FileVerifier(@Reference Nodes nodes) {
        this(() -> Formats.deployed(nodes), "dabc events recover");
    }

    public FileVerifier(Supplier<Formats> formats, String recoverCommand) {
        this.formats = formats;
        this.recoverCommand = recoverCommand;
    }

    @Override
    public Contents read(Path file, long mostEvents, Consumer<String> faults) throws IOException {
        try (FileChannel channel = FileChannel.open(file)) {
            FileScan scan = FileScan.of(formats.get(), channel, file.toString(), mostEvents);
            scan.damage().ifPresent(damage -> faults.accept(damage + "; " + recoverCommand + " cuts it there"));
            if (scan.reachedEnd()) {
                scan.layout()
                        .closingFault(scan)
                        .ifPresent(fault -> faults.accept(fault + "; " + recoverCommand + " mends that"));
            }
            return scan.figures().contents();
        }
    }
}
