package dabc.mbs.internal.file;

import static java.util.Objects.requireNonNull;

import dabc.core.Counter;
import dabc.core.DabcException;
import dabc.core.DabcName;
import dabc.core.Gauge;
import dabc.core.OutputPort;
import dabc.core.Part;
import dabc.core.Setting;
import dabc.core.Transport;
import dabc.mbs.Mbs;
import dabc.mbs.internal.format.FileDecoder;
import dabc.mbs.internal.format.Intake;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ServiceScope;

/** Reads LMD files of any flavour, on a thread of its own. After damage, DoStart goes on with the next file. */
@Component(service = Part.class, scope = ServiceScope.PROTOTYPE)
@DabcName(Mbs.LMD_INPUT)
public final class LmdInput extends Transport {
    private final OutputPort out = toModule();
    private final Setting<String> name = setting(Mbs.FILE_NAME);
    private final Setting<Integer> bufferSize = setting(Mbs.BUFFER_SIZE);
    private final Counter broken = counter("EventsBroken", "events", "Spanned events of which a piece was missing");
    private final Gauge<String> currentFile =
            publish(new Gauge<>("CurrentFile", "", "", "The file that is being read"));
    private final Queue<Path> files = new ArrayDeque<>();
    private @Nullable Intake intake;
    private @Nullable FileChannel channel;

    public LmdInput() {}

    /** Reads these files, whatever the setting names. */
    public LmdInput(List<Path> given) {
        files.addAll(given);
    }

    @Override
    public boolean blocks() {
        return true;
    }

    @Override
    public void configure() {
        intake = new Intake(privatePool(Intake.chunkSizeFor(Mbs.LARGEST_EVENT_BYTES), Intake.CHUNKS), out, broken);
    }

    @Override
    public void open() {
        try {
            if (files.isEmpty()) {
                files.addAll(FileNames.expand(name.get()));
            }
            openNext();
        } catch (DabcException e) {
            throw name.problem(DabcException.describe(e));
        }
    }

    @Override
    public void process() throws IOException {
        while (channel != null || !files.isEmpty()) {
            FileChannel file = channel == null ? openNext() : channel;
            try {
                Intake.Status status = intake().pump();
                if (status == Intake.Status.BLOCKED) {
                    return;
                }
                if (status == Intake.Status.END) {
                    closeFile();
                } else {
                    intake().read(file);
                }
            } catch (DabcException | IOException e) {
                closeFile();
                throw new DabcException(currentFile.get() + ": " + DabcException.describe(e), e);
            }
        }
        endOfData();
    }

    private FileChannel openNext() {
        Path path = files.remove();
        try {
            FileChannel opened = FileChannel.open(path);
            channel = opened;
            currentFile.set(path.toString());
            intake().begin(new FileDecoder(bufferSize.get()));
            log().info("Reading " + path);
            return opened;
        } catch (IOException e) {
            throw new DabcException("cannot read " + path + ": " + DabcException.describe(e), e);
        }
    }

    private void closeFile() throws IOException {
        intake().close();
        FileChannel old = channel;
        channel = null;
        if (old != null) {
            old.close();
        }
    }

    private Intake intake() {
        return requireNonNull(intake);
    }

    @Override
    public void close() throws IOException {
        closeFile();
        if (broken.get() > 0) {
            log().warn(broken.get() + " spanned events were left out, because a piece of each was missing");
        }
    }
}
