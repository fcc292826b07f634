package dabc.event.file;

import static java.util.Objects.requireNonNull;

import dabc.core.Counter;
import dabc.core.DabcException;
import dabc.core.Gauge;
import dabc.core.Key;
import dabc.core.OutputPort;
import dabc.core.Setting;
import dabc.core.Transport;
import dabc.event.EventFormat;
import dabc.event.internal.file.Formats;
import dabc.event.internal.file.RecognizingDecoder;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * The one reader of event files, on a thread of its own. After damage, DoStart goes on with the next file.
 *
 * <p>{@code event::FileInput} serves any format. A format extends this class only to have a name and keys of its own.
 */
public abstract class FileInput extends Transport {
    public static final String NAME = "event::FileInput";

    protected static final Key<Integer> BUFFER_SIZE = Key.ofInt(
                    "BufferSize", 16_384, "The size of a buffer of events; a larger event gets a buffer of its own")
            .unit("bytes")
            .range(16, 64 << 20);

    private final OutputPort out = toModule();
    private final Setting<String> name;
    private final Setting<Integer> bufferSize;
    private final Counter broken = new Counter("EventsBroken", "events", "Spanned events of which a piece was missing");
    private final Gauge<String> currentFile = new Gauge<>("CurrentFile", "", "", "The file that is being read");
    private final Queue<Path> files = new ArrayDeque<>();
    private Formats formats = Formats.byContent(List.of());
    private @Nullable EventFormat formatSent;
    private @Nullable Intake intake;
    private @Nullable FileChannel channel;

    /** @param given the files to read; empty for those that the setting names */
    protected FileInput(FileKeys keys, Key<Integer> bufferSizeKey, List<Path> given) {
        name = setting(keys.name());
        bufferSize = setting(bufferSizeKey);
        publish(broken);
        publish(currentFile);
        files.addAll(given);
    }

    /** Called once, in configure(). Empty has the format found by content, among all that are deployed. */
    protected abstract Optional<EventFormat> findFormat();

    @Override
    public final boolean blocks() {
        return true;
    }

    @Override
    public final void configure() {
        Optional<EventFormat> format = findFormat();
        format.ifPresent(known -> declareFormat(known.name()));
        formats = format.map(Formats::only)
                .orElseGet(() -> Formats.byContent(services(EventFormat.class, EventFormat.PREFIX)));
        declareAccount();
        intake = new Intake(privatePool(Intake.chunkSizeFor(Integer.MAX_VALUE), Intake.CHUNKS), out, broken);
    }

    @Override
    public final void open() {
        try {
            if (files.isEmpty()) {
                files.addAll(formats.expand(List.of(name.get())));
            }
            openNext();
        } catch (DabcException e) {
            throw name.problem(DabcException.describe(e));
        }
    }

    @Override
    public final void process() throws IOException {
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
            intake().begin(new RecognizingDecoder(formats, path.toString(), bufferSize.get(), this::useFormat));
            log().info("Reading " + path);
            return opened;
        } catch (IOException e) {
            throw new DabcException("cannot read " + path + ": " + DabcException.describe(e), e);
        }
    }

    private void useFormat(EventFormat format) {
        formatSent = Formats.requireSame(formatSent, format);
        intake().setBufferType(format.bufferType());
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
    public final void close() throws IOException {
        closeFile();
        if (broken.get() > 0) {
            log().warn(broken.get() + " spanned events were left out, because a piece of each was missing");
        }
    }
}
