package dabc.mbs.internal.cli;

import dabc.core.DabcException;
import dabc.mbs.EventView;
import dabc.mbs.Mbs;
import dabc.mbs.internal.file.LmdFile;
import dabc.mbs.internal.file.LmdHeader;
import dabc.mbs.internal.format.Layout;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.ClosedByInterruptException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Repairs one file in place. Wherever it is broken off, it can be run again. */
final class Recovery {
    private static final int SMALLEST_FOR_GO4 = 512;
    private static final int CHUNK_BYTES = 1 << 20;

    private final Path path;
    private final FileChannel file;
    private final boolean dryRun;
    private final Figures figures = new Figures();
    private final EventScanner scanner = new EventScanner(this::visit);
    private final List<String> repairs = new ArrayList<>();
    private int largestEventBytes;

    private Recovery(Path path, FileChannel file, boolean dryRun) {
        this.path = path;
        this.file = file;
        this.dryRun = dryRun;
    }

    /** Says what the file holds now, and what was done to it. */
    static String run(Path path, boolean dryRun) throws IOException {
        try (FileChannel file = dryRun
                ? FileChannel.open(path)
                : FileChannel.open(path, StandardOpenOption.READ, StandardOpenOption.WRITE)) {
            if (!dryRun && !LmdFile.claim(file)) {
                throw new DabcException("it is still being written; halt its node first");
            }
            return new Recovery(path, file, dryRun).run();
        }
    }

    private boolean visit(EventView event) {
        largestEventBytes = Math.max(largestEventBytes, event.size());
        return figures.add(event) > 0;
    }

    private String run() throws IOException {
        long end = file.size();
        if (LmdHeader.isCutShort(file)) {
            LmdHeader header = LmdHeader.fresh();
            header.setCount(0);
            repairs.add(did("wrote", "write") + " a whole header in place of its " + end + " bytes");
            end = Layout.HEADER_BYTES;
            store(header, end);
        } else {
            Optional<LmdHeader> header = LmdHeader.read(file);
            String damage = scan();
            if (header.isPresent()) {
                end = repair(header.get(), damage);
            } else if (!damage.isEmpty()) {
                throw new DabcException(damage + "; only files of the type 101/1 are repaired in place"
                        + (figures.events() == 0
                                ? ""
                                : ", but dabc lmd merge copies its " + figures.events()
                                        + " whole events to a new one"));
            }
        }
        return figures.summary() + "; " + (repairs.isEmpty() ? "nothing to repair" : String.join("; ", repairs))
                + (end < SMALLEST_FOR_GO4 ? "; Go4 refuses any file under 512 bytes" : "");
    }

    private String did(String past, String plain) {
        return dryRun ? "would " + plain : past;
    }

    /** Gives the damage, or nothing. A file that cannot be read throws, and so is never cut. */
    private String scan() throws IOException {
        long size = file.size();
        String damage = "";
        try {
            scanner.scanFile(file, path.toString());
        } catch (DabcException e) {
            damage = DabcException.describe(e);
        }
        if (Thread.currentThread().isInterrupted()) {
            throw new ClosedByInterruptException();
        }
        if (file.size() != size) {
            throw new DabcException("it is still growing; halt its writer first");
        }
        return damage;
    }

    /** Gives the new size. */
    private long repair(LmdHeader header, String damage) throws IOException {
        long size = file.size();
        if (header.size() > size) {
            throw new DabcException("its header claims " + header.size() + " bytes, and the file has " + size);
        }
        long eventsEnd = Math.max(header.size(), scanner.endOfEvents());
        long end = damage.isEmpty() ? size : eventsEnd;
        if (end < size) {
            boolean neverClosed = header.count() == LmdHeader.UNKNOWN_COUNT || header.count() == 0;
            boolean worthless = isZero(end) || (neverClosed && isUnfinishedEvent(end));
            repairs.add(did("cut", "cut") + " " + (size - end) + " bytes at offset " + end + " ("
                    + damage.replaceFirst("^at offset \\d+: ", "") + ")" + (worthless ? "" : keep(end)));
        }
        if (!damage.isEmpty() && header.namesIndex()) {
            header.forgetIndex();
            repairs.add(did("removed", "remove") + " the header's reference to an index");
        }
        mendCount(header, eventsEnd - header.size() == figures.bytes(), !damage.isEmpty());
        if (header.lacksSizeLimit() && figures.events() > 0) {
            header.setSizeLimit(largestEventBytes);
            repairs.add(did("entered", "enter") + " the size of the largest event");
        }
        if (!repairs.isEmpty()) {
            store(header, end);
        }
        return end;
    }

    /** @param onlyEvents false if time stamps or further headers lie between them, which readers count differently */
    private void mendCount(LmdHeader header, boolean onlyEvents, boolean damaged) {
        int before = header.count();
        boolean stands = !onlyEvents && !damaged && before >= figures.events();
        int count = onlyEvents ? LmdHeader.countFor(figures.events()) : LmdHeader.UNKNOWN_COUNT;
        if (before != count && !stands) {
            header.setCount(count);
            repairs.add(did("set", "set") + " the header's count"
                    + (before == LmdHeader.UNKNOWN_COUNT ? "" : " from " + Integer.toUnsignedString(before)) + " to "
                    + (count == LmdHeader.UNKNOWN_COUNT ? "unknown" : count));
        }
    }

    /** What some file systems leave where the data had not reached the disk. */
    private boolean isZero(long from) throws IOException {
        ByteBuffer chunk = ByteBuffer.allocate(CHUNK_BYTES);
        ByteBuffer zeros = ByteBuffer.allocate(CHUNK_BYTES);
        for (long at = from; file.read(chunk.clear(), at) > 0; at += chunk.limit()) {
            if (!chunk.flip().equals(zeros.limit(chunk.limit()))) {
                return false;
            }
        }
        return true;
    }

    private boolean isUnfinishedEvent(long from) throws IOException {
        ByteBuffer start = ByteBuffer.allocate(Layout.ELEMENT_HEADER_BYTES).order(ByteOrder.LITTLE_ENDIAN);
        long left = file.size() - from;
        if (file.read(start, from) < start.capacity()) {
            return left < start.capacity();
        }
        long claimed = Layout.ELEMENT_HEADER_BYTES + 2 * Integer.toUnsignedLong(start.getInt(0));
        // With a damaged length, sound events may follow in what looks like one.
        return start.getInt(Layout.TYPE) == Mbs.TYPE_10_1 && claimed > left && claimed <= largestEventBytes;
    }

    /** The data cannot be taken twice, so what may hold events is put aside. Says where. */
    private String keep(long from) throws IOException {
        Path copy = Path.of(path + ".cut");
        for (int number = 2; Files.exists(copy); number++) {
            copy = Path.of(path + ".cut" + number);
        }
        if (!dryRun) {
            try (FileChannel out = FileChannel.open(copy, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
                copyTail(from, out, copy);
            }
            LmdFile.syncFolder(copy);
        }
        return " and " + did("kept", "keep") + " them in " + copy;
    }

    private void copyTail(long from, FileChannel out, Path copy) throws IOException {
        try {
            for (long at = from; at < file.size(); ) {
                at += file.transferTo(at, file.size() - at, out);
            }
            out.force(false);
        } catch (IOException e) {
            Files.deleteIfExists(copy);
            throw new DabcException(
                    "it is unchanged, since what would be cut cannot be kept in " + copy + ": "
                            + DabcException.describe(e),
                    e);
        }
    }

    private void store(LmdHeader header, long end) throws IOException {
        if (!dryRun) {
            file.truncate(end);
            header.write(file);
            file.force(false);
        }
    }
}
