package dabc.mbs.internal.format;

import dabc.core.DabcException;
import dabc.event.file.FileRepair;
import dabc.event.file.ScannedFile;
import dabc.mbs.Mbs;
import java.nio.ByteBuffer;
import java.util.Optional;

/** Plans the repair of one 101/1 file: where it is cut, and what Go4 needs in its header. */
final class LmdRepair {
    private static final int SMALLEST_FOR_GO4 = 512;

    private final ScannedFile file;
    private final FileRepair repair;
    private final boolean damaged;

    LmdRepair(ScannedFile file, FileRepair repair) {
        this.file = file;
        this.repair = repair;
        damaged = file.damage().isPresent();
    }

    void plan() {
        long end = file.size();
        Optional<LmdHeader> header = LmdHeader.read(file);
        if (LmdHeader.isCutShort(file)) {
            LmdHeader fresh = LmdHeader.fresh();
            fresh.setCount(0);
            repair.write(0, fresh.bytes());
            repair.report("wrote", "write", "a whole header in place of its " + end + " bytes");
            end = Layout.HEADER_BYTES;
        } else if (header.isPresent()) {
            end = plan(header.get());
        } else if (damaged) {
            throw new DabcException(file.damage().orElseThrow() + "; only files of the type 101/1 are repaired in place"
                    + (file.events() == 0
                            ? ""
                            : ", but dabc lmd merge copies its " + file.events() + " whole events to a new one"));
        }
        if (end < SMALLEST_FOR_GO4) {
            repair.remark("Go4 refuses any file under 512 bytes");
        }
    }

    /** Gives the new size. */
    private long plan(LmdHeader header) {
        if (header.size() > file.size()) {
            throw new DabcException("its header claims " + header.size() + " bytes, and the file has " + file.size());
        }
        long eventsEnd = Math.max(header.size(), file.eventsEnd());
        long end = damaged ? eventsEnd : file.size();
        if (end < file.size()) {
            boolean neverClosed = header.count() == LmdHeader.UNKNOWN_COUNT || header.count() == 0;
            repair.cut(end, neverClosed && isUnfinishedEvent(end));
        }
        if (damaged && header.namesIndex()) {
            header.forgetIndex();
            repair.report("removed", "remove", "the header's reference to an index");
        }
        mendCount(header, eventsEnd - header.size() == file.eventBytes());
        if (header.lacksSizeLimit() && file.events() > 0) {
            header.setSizeLimit(file.largestEventBytes());
            repair.report("entered", "enter", "the size of the largest event");
        }
        if (!header.bytes().equals(file.bytes(0, Layout.HEADER_BYTES))) {
            repair.write(0, header.bytes());
        }
        return end;
    }

    /** @param onlyEvents false if time stamps or further headers lie between them, which readers count differently */
    private void mendCount(LmdHeader header, boolean onlyEvents) {
        int before = header.count();
        boolean stands = !onlyEvents && !damaged && before >= file.events();
        int count = onlyEvents ? LmdHeader.countFor(file.events()) : LmdHeader.UNKNOWN_COUNT;
        if (before != count && !stands) {
            header.setCount(count);
            repair.report(
                    "set",
                    "set",
                    "the header's count"
                            + (before == LmdHeader.UNKNOWN_COUNT ? "" : " from " + Integer.toUnsignedString(before))
                            + " to "
                            + (count == LmdHeader.UNKNOWN_COUNT ? "unknown" : count));
        }
    }

    private boolean isUnfinishedEvent(long from) {
        ByteBuffer start = file.bytes(from, Layout.ELEMENT_HEADER_BYTES);
        if (start.remaining() < Layout.ELEMENT_HEADER_BYTES) {
            return true;
        }
        long claimed = Layout.ELEMENT_HEADER_BYTES + Layout.bytes(start, 0, false);
        // With a damaged length, sound events may follow in what looks like one.
        return start.getInt(Layout.TYPE) == Mbs.TYPE_10_1
                && claimed > file.size() - from
                && claimed <= file.largestEventBytes();
    }
}
