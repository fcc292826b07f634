package dabc.mbs.internal.cli;

import static java.util.Objects.requireNonNull;

import dabc.core.DabcException;
import dabc.mbs.EventView;
import dabc.mbs.SubeventView;
import dabc.mbs.internal.file.FileNames;
import dabc.mbs.internal.file.LmdFile;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@CommandLine.Command(
        name = "merge",
        description = {
            "Write the events of several files to one, in the order of their numbers and each once.",
            "Of several copies of an event the longest is kept. Copies that differ otherwise are all kept."
        })
final class MergeCommand implements Callable<Integer> {
    private static final int WRITE_BYTES = 1 << 20;

    @Parameters(arity = "1..*", paramLabel = "FILE", description = "LMD files, which may have * and ?.")
    private List<String> patterns = new ArrayList<>();

    @Option(
            names = {"-o", "--output"},
            required = true,
            paramLabel = "FILE",
            description = "The new file.")
    private Path output = Path.of("");

    private final ByteBuffer pending = ByteBuffer.allocateDirect(WRITE_BYTES);
    private final List<byte[]> copies = new ArrayList<>();
    private long pendingEvents;
    private long written;
    private long duplicates;
    private long conflicts;

    @Override
    public Integer call() {
        List<Path> files = patterns.stream()
                .flatMap(pattern -> FileNames.expand(pattern).stream())
                .toList();
        try (LmdFile target = LmdFile.createExactly(output)) {
            try (EventSorter sorter =
                    new EventSorter(requireNonNull(output.toAbsolutePath().getParent()))) {
                for (Path file : files) {
                    read(file, sorter);
                }
                merge(sorter, target);
            } catch (IOException | DabcException e) {
                Files.delete(output);
                throw e;
            }
        } catch (IOException e) {
            throw new DabcException("cannot write " + output + ": " + DabcException.describe(e), e);
        }
        System.out.println(written + " events written to " + output + "; " + duplicates + " duplicates left out");
        if (conflicts > 0) {
            System.err.println(
                    conflicts
                            + " events have the number of another, but other contents, and were kept too; are these files of one run?");
        }
        return 0;
    }

    private static void read(Path file, EventSorter sorter) throws IOException {
        sorter.nextFile();
        EventScanner scanner = new EventScanner(sorter::add);
        try {
            scanner.scan(List.of(file.toString()));
        } catch (DabcException e) {
            // A builder that was killed leaves an event cut short, which another builder has written since.
            if (!DabcException.describe(e).contains(": the data ends inside ")) {
                throw e;
            }
            System.err.println(DabcException.describe(e) + "; the events before that are merged");
        }
        sorter.checkFailure();
        if (Thread.currentThread().isInterrupted()) {
            throw new DabcException("interrupted; nothing was written");
        }
        if (scanner.broken() > 0) {
            System.err.println(file + ": " + scanner.broken()
                    + " spanned events were left out, because a piece of each was missing");
        }
    }

    private void merge(EventSorter sorter, LmdFile target) throws IOException {
        long key = 0;
        for (EventSorter.Event event = sorter.next(); event != null; event = sorter.next()) {
            if (event.key() != key) {
                writeCopies(target);
                key = event.key();
            }
            copies.add(event.bytes());
        }
        writeCopies(target);
        flush(target);
    }

    private void writeCopies(LmdFile target) throws IOException {
        copies.sort(Comparator.comparingInt(copy -> -copy.length));
        int kept = 0;
        for (byte[] copy : copies) {
            if (copies.subList(0, kept).stream().anyMatch(fuller -> covers(fuller, copy))) {
                duplicates++;
            } else {
                conflicts += kept > 0 ? 1 : 0;
                copies.set(kept++, copy);
                write(copy, target);
            }
        }
        copies.clear();
    }

    /** Whether all subevents of one copy are in the other, in the same order. */
    private static boolean covers(byte[] fuller, byte[] copy) {
        if (Arrays.equals(fuller, copy)) {
            return true;
        }
        SubeventView all = subevents(fuller);
        for (SubeventView one = subevents(copy); one.next(); ) {
            do {
                if (!all.next()) {
                    return false;
                }
            } while (!Arrays.equals(
                    fuller, all.offset(), all.offset() + all.size(), copy, one.offset(), one.offset() + one.size()));
        }
        return true;
    }

    private static SubeventView subevents(byte[] bytes) {
        EventView event = new EventView().reset(ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN));
        event.next();
        return new SubeventView().reset(event);
    }

    private void write(byte[] event, LmdFile target) throws IOException {
        if (event.length > pending.remaining()) {
            flush(target);
        }
        if (event.length > pending.remaining()) {
            target.write(new ByteBuffer[] {ByteBuffer.wrap(event)}, 1, event.length, 1);
        } else {
            pending.put(event);
            pendingEvents++;
        }
        written++;
    }

    private void flush(LmdFile target) throws IOException {
        target.write(new ByteBuffer[] {pending.flip()}, 1, pending.remaining(), pendingEvents);
        pending.clear();
        pendingEvents = 0;
    }
}
