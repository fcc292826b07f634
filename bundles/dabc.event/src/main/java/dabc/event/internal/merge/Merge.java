package dabc.event.internal.merge;

import dabc.event.Event;
import dabc.event.internal.file.Disk;
import dabc.event.internal.file.Figures;
import dabc.event.internal.file.Formats;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/** Merges files in three steps: it follows their numbers, sorts their events, and writes each event once. */
public final class Merge {
    /**
     * @param conflicts events that were kept beside another of their number
     * @param restarts how often the numbers began again
     */
    public record Result(long written, long duplicates, long conflicts, long restarts) {}

    private record Counted(Path file, long events) {}

    private final InputReader reader;
    private final CycleLog cycles;
    private final EventSorter sorter;
    private final List<Counted> files = new ArrayList<>();
    private final CRC32 crc = new CRC32();
    private @Nullable CycleTracker tracker;
    private long sequence;

    private Merge(InputReader reader, CycleLog cycles, EventSorter sorter) {
        this.reader = reader;
        this.cycles = cycles;
        this.sorter = sorter;
    }

    /**
     * Nothing is left behind if it throws. Faults of an input are a {@link dabc.core.DabcException}.
     *
     * @param series for each writer, its files in the order in which it wrote them
     */
    public static Result run(Formats formats, List<List<MergeInput>> series, Path target, Consumer<String> warnings)
            throws IOException {
        if (Files.exists(target, LinkOption.NOFOLLOW_LINKS)) {
            throw new FileAlreadyExistsException(target.toString());
        }
        Path folder = Disk.folderOf(target);
        try (InputReader reader = new InputReader(formats, folder, warnings);
                CycleLog cycles = new CycleLog(folder);
                EventSorter sorter = new EventSorter(folder, SortKey::byNumber)) {
            Merge merge = new Merge(reader, cycles, sorter);
            for (List<MergeInput> ofOneWriter : series) {
                merge.followNumbers(ofOneWriter);
            }
            merge.findPasses(warnings);
            for (Counted input : merge.files) {
                reader.readAgain(input.file, input.events, (event, index) -> merge.sort(event));
            }
            return merge.write(target);
        }
    }

    private void followNumbers(List<MergeInput> series) throws IOException {
        for (MergeInput input : series) {
            files.add(new Counted(
                    input.path(), reader.readFirst(input, (event, index) -> follow(event, input.path(), index))));
        }
        if (tracker != null) {
            tracker.endSeries();
        }
    }

    private void findPasses(Consumer<String> warnings) throws IOException {
        List<List<Segment>> writers = cycles.writers();
        boolean goesBack = writers.stream().anyMatch(writer -> writer.size() > 1);
        boolean comparable = (tracker == null || tracker.hasAllBoundaries())
                && writers.stream()
                        .noneMatch(writer -> Chain.of(writer).usesMostNumbers()
                                || writer.stream()
                                        .anyMatch(segment -> segment.chain().usesMostNumbers()));
        if (goesBack && comparable) {
            Overlaps overlaps = new Overlaps(reader.format(), cycles.segments());
            for (Counted input : files) {
                reader.readAgain(
                        input.file, input.events, (event, index) -> overlaps.add(event, () -> contentOf(event)));
            }
            overlaps.compare();
            cycles.arrange(Passes.of(writers, overlaps, warnings));
            return;
        }
        cycles.arrange(List.of(cycles.segments()));
        if (goesBack) {
            warnings.accept(
                    "The event numbers go back too often, or wrap too far, to compare the files where they go back; if they begin"
                            + " again there, events may be out of order");
        }
    }

    private void follow(Event event, Path file, long index) throws IOException {
        if (tracker == null) {
            tracker = new CycleTracker(new NumberRange(reader.format().numberBits()), cycles);
        }
        boolean isStart = event.role() == Event.Role.START;
        tracker.add(new CycleTracker.Seen(event.number(), contentOf(event), isStart, file, index == 0));
    }

    /** Its length in the upper half, and its checksum in the lower. */
    private long contentOf(Event event) {
        crc.reset();
        Figures.update(crc, event);
        return (long) event.size() << Integer.SIZE | crc.getValue();
    }

    private void sort(Event event) throws IOException {
        byte[] bytes = new byte[event.size()];
        event.data().get(event.offset(), bytes);
        crc.reset();
        crc.update(bytes);
        sorter.add(new SortKey(cycles.next(), event.number(), bytes.length, (int) crc.getValue(), sequence++), bytes);
    }

    private Result write(Path target) throws IOException {
        try (MergeOutput output = new MergeOutput(target, reader.format().fileLayout());
                CopyFilter filter = new CopyFilter(reader.format(), Disk.folderOf(target), output)) {
            sorter.drain(filter::accept);
            filter.endNumber();
            return new Result(output.publish(), filter.duplicates(), filter.conflicts(), cycles.restarts());
        }
    }
}
