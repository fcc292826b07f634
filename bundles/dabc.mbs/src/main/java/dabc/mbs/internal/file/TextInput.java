package dabc.mbs.internal.file;

import dabc.core.Counter;
import dabc.core.DabcException;
import dabc.core.DabcName;
import dabc.core.Key;
import dabc.core.Part;
import dabc.core.Setting;
import dabc.core.Transport;
import dabc.event.file.FileNames;
import dabc.mbs.EventWriter;
import dabc.mbs.Mbs;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ServiceScope;

/** Makes an event of each line of text files. After a bad line, DoStart goes on with the next file. */
@Component(service = Part.class, scope = ServiceScope.PROTOTYPE)
@DabcName(TextInput.NAME)
public final class TextInput extends Transport {
    public static final String NAME = "mbs::TextInput";
    public static final Key<String> FORMAT = Key.ofChoice(
            "MbsTextFormat",
            List.of("uint32_t", "unsigned", "int32_t", "int", "float"),
            "What the values are; each takes four bytes");
    public static final Key<Integer> NUM_DATA =
            Key.ofInt("MbsTextNumData", 8, "Values per line; more are ignored").range(1, 1 << 20);
    public static final Key<Integer> HEADER = Key.ofInt("MbsTextHeader", 1, "Lines to skip at the top of each file")
            .atLeast(0);
    public static final Key<Integer> LONGEST_LINE = Key.ofInt(
                    "MbsCharBuffer", 1024, "The longest line; never less than 1024")
            .range(0, 1 << 24);

    /** Procid 0, subcrate 1, control 0. */
    private static final int FULL_ID = 1 << 16;

    private final Setting<String> name = setting(Mbs.FILE_NAME);
    private final Setting<String> format = setting(FORMAT);
    private final Setting<Integer> numData = setting(NUM_DATA);
    private final Setting<Integer> header = setting(HEADER);
    private final Setting<Integer> longestLine = setting(LONGEST_LINE);
    private final EventWriter writer = new EventWriter(pool("Pool", Mbs.BUFFER_SIZE), toModule());
    private final Counter read =
            counter("EventsRead", Counter.Kind.TAKEN, "events", "Lines that were made into events");
    private final Queue<Path> files = new ArrayDeque<>();
    private @Nullable TextRows rows;
    private int[] row = {};
    private boolean rowWaits;
    private long number;

    @Override
    public void configure() {
        declareFormat(Mbs.FORMAT);
    }

    @Override
    public boolean blocks() {
        return true;
    }

    @Override
    public void open() {
        row = new int[numData.get()];
        try {
            files.addAll(FileNames.expand(name.get(), List.of()));
        } catch (DabcException e) {
            throw name.problem(DabcException.describe(e));
        }
    }

    @Override
    public void process() throws IOException {
        while (rowWaits || readRow()) {
            rowWaits = !writer.beginEvent(number, Mbs.TRIGGER_ORDINARY, Mbs.SUBEVENT_HEADER_BYTES + 4 * row.length);
            if (rowWaits) {
                return;
            }
            int payload = writer.addSubevent(FULL_ID, 4 * row.length);
            for (int i = 0; i < row.length; i++) {
                writer.data().putInt(payload + 4 * i, row[i]);
            }
            writer.endEvent();
            number++;
            read.increment();
        }
        endOfData();
    }

    private boolean readRow() throws IOException {
        try {
            while (rows == null || !rows.read(row)) {
                close();
                if (files.isEmpty()) {
                    return false;
                }
                rows = openRows(files.remove());
            }
            return true;
        } catch (DabcException | IOException e) {
            writer.flush();
            close();
            throw e;
        }
    }

    private TextRows openRows(Path path) {
        try {
            return new TextRows(
                    path, format.get(), header.get(), Math.max(LONGEST_LINE.defaultValue(), longestLine.get()));
        } catch (IOException e) {
            throw name.problem("cannot read " + path + ": " + DabcException.describe(e));
        }
    }

    @Override
    public boolean finish() {
        writer.flush();
        return true;
    }

    @Override
    public void close() throws IOException {
        TextRows old = rows;
        rows = null;
        if (old != null) {
            old.close();
        }
    }
}
