package dabc.mbs.internal.file;

import dabc.core.Alarm;
import dabc.core.Buffer;
import dabc.core.Command;
import dabc.core.Counter;
import dabc.core.DabcException;
import dabc.core.DabcName;
import dabc.core.Gauge;
import dabc.core.InputPort;
import dabc.core.Part;
import dabc.core.Setting;
import dabc.core.Transport;
import dabc.core.Values;
import dabc.mbs.EventView;
import dabc.mbs.Mbs;
import dabc.mbs.internal.format.EventCounts;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ServiceScope;

/** Writes LMD files, on a thread of its own. Buffers that could not be written are kept for the next DoStart. */
@Component(service = Part.class, scope = ServiceScope.PROTOTYPE)
@DabcName(Mbs.LMD_OUTPUT)
public final class LmdOutput extends Transport {
    public static final String SWITCH_FILE = "SwitchFile";

    private static final int BUFFERS_PER_WRITE = 64;

    private final InputPort in = fromModule();
    private final Setting<String> name = setting(Mbs.FILE_NAME);
    private final Setting<Double> sizeLimit = setting(Mbs.FILE_SIZE_LIMIT);
    private final Counter eventsWritten = counter("EventsWritten", "events", "Events in the files");
    private final Counter filesOpened = counter("FilesOpened", "files", "Files that were begun");
    private final Gauge<String> currentFile =
            publish(new Gauge<>("CurrentFile", "", "", "The file that is being written"));
    private final Alarm writeAlarm = new Alarm("WriteFailed", "The file cannot be written", (level, text) -> {});
    private final EventView view = new EventView();
    private final ArrayDeque<Buffer> unwritten = new ArrayDeque<>(BUFFERS_PER_WRITE);
    private final List<Buffer> batch = new ArrayList<>(BUFFERS_PER_WRITE);
    private ByteBuffer[] pieces = new ByteBuffer[BUFFERS_PER_WRITE];
    private int[] positions = new int[BUFFERS_PER_WRITE];
    private @Nullable LmdFile file;
    private String fileName = "";
    private double limitMb;

    @Override
    public boolean blocks() {
        return true;
    }

    @Override
    public void configure() {
        // Its reason is logged as the run error.
        publish(writeAlarm);
        command(
                Command.of(
                        SWITCH_FILE,
                        "Goes on under another name, with the buffers that could not be written",
                        Mbs.FILE_NAME,
                        Mbs.FILE_SIZE_LIMIT),
                this::switchFile);
        limitMb = sizeLimit.get();
    }

    private Values switchFile(Values arguments) {
        closeFile();
        LmdFile fresh = nextFile(arguments.get(Mbs.FILE_NAME));
        limitMb = arguments.has(Mbs.FILE_SIZE_LIMIT) ? arguments.get(Mbs.FILE_SIZE_LIMIT) : limitMb;
        return Values.from(Map.of("CurrentFile", fresh.path().toString()));
    }

    @Override
    public void open() {
        nextFile(name.get());
    }

    @Override
    public void process() {
        while (unwritten.size() < BUFFERS_PER_WRITE && in.canReceive()) {
            Buffer buffer = in.receive();
            buffer.setEvents(EventCounts.count(buffer, view));
            unwritten.add(buffer);
        }
        while (!unwritten.isEmpty()) {
            writeBatch();
        }
    }

    private void writeBatch() {
        long limit = limitMb == 0 ? Long.MAX_VALUE : Math.round(limitMb * 1e6);
        if (file != null && file.eventBytes() > 0 && unwritten.element().size() > limit - file.eventBytes()) {
            closeFile();
        }
        LmdFile target = file == null ? nextFile(fileName) : file;
        long bytes = 0;
        long events = 0;
        int count = 0;
        batch.clear();
        do {
            Buffer buffer = unwritten.remove();
            batch.add(buffer);
            bytes += buffer.size();
            events += buffer.events();
            count = gather(buffer, count);
        } while (!unwritten.isEmpty() && unwritten.element().size() <= limit - target.eventBytes() - bytes);
        try {
            target.write(pieces, count, bytes, events);
        } catch (IOException e) {
            throw giveUp(target, count, e);
        }
        eventsWritten.add(events);
        batch.forEach(Buffer::release);
    }

    private int gather(Buffer buffer, int gathered) {
        int count = gathered;
        for (Buffer segment = buffer; segment != null; segment = segment.next()) {
            if (count == pieces.length) {
                pieces = Arrays.copyOf(pieces, 2 * count);
                positions = Arrays.copyOf(positions, 2 * count);
            }
            pieces[count] = segment.data();
            positions[count++] = segment.data().position();
        }
        return count;
    }

    private DabcException giveUp(LmdFile target, int count, IOException cause) {
        for (int i = 0; i < count; i++) {
            pieces[i].position(positions[i]);
        }
        for (int i = batch.size() - 1; i >= 0; i--) {
            unwritten.addFirst(batch.get(i));
        }
        try {
            closeFile();
        } catch (DabcException e) {
            log().error(DabcException.describe(e));
        }
        return failure("cannot write " + target.path(), cause);
    }

    private LmdFile nextFile(String wanted) {
        try {
            LmdFile fresh = LmdFile.create(wanted);
            fileName = wanted;
            file = fresh;
            filesOpened.increment();
            currentFile.set(fresh.path().toString());
            writeAlarm.clear();
            log().info("Writing " + fresh.path());
            return fresh;
        } catch (IOException | DabcException e) {
            throw failure("cannot create a file for " + wanted, e);
        }
    }

    private void closeFile() {
        LmdFile old = file;
        if (old == null) {
            return;
        }
        file = null;
        currentFile.set("");
        try {
            old.close();
        } catch (IOException e) {
            throw failure("cannot close " + old.path(), e);
        }
        log().info("Closed " + old.path() + ": " + old.events() + " events, " + old.eventBytes() + " bytes");
    }

    private DabcException failure(String what, Exception cause) {
        String reason = what + ": " + DabcException.describe(cause);
        writeAlarm.raise(reason);
        return name.problem(reason);
    }

    @Override
    public void close() {
        long lost = unwritten.stream().mapToLong(Buffer::events).sum();
        unwritten.forEach(Buffer::release);
        unwritten.clear();
        closeFile();
        if (lost > 0) {
            throw new DabcException(lost + " events could not be written to " + fileName);
        }
    }
}
