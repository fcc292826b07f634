package dabc.event.internal.file;

import dabc.core.DabcException;
import dabc.core.control.RunRecords;
import dabc.event.file.FileRepair;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedByInterruptException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Repairs one file in place. Wherever it is broken off, it can be run again. */
public final class Recovery implements FileRepair {
    private static final int CHUNK_BYTES = 1 << 20;

    private record Write(long offset, ByteBuffer bytes) {}

    private final Path path;
    private final FileChannel file;
    private final boolean dryRun;
    private final FileScan scan;
    private final List<Write> writes = new ArrayList<>();
    private final List<String> repairs = new ArrayList<>();
    private final List<String> remarks = new ArrayList<>();
    private long end;
    private boolean tailIsWorthless;

    private Recovery(Path path, FileChannel file, boolean dryRun, FileScan scan) {
        this.path = path;
        this.file = file;
        this.dryRun = dryRun;
        this.scan = scan;
        end = scan.size();
    }

    /** Says what the file holds now, and what was done to it. A file that cannot be read throws, and so is never cut. */
    public static String run(Formats formats, Path path, boolean dryRun) throws IOException {
        try (FileChannel file = dryRun
                ? FileChannel.open(path)
                : FileChannel.open(path, StandardOpenOption.READ, StandardOpenOption.WRITE)) {
            if (!dryRun && !Disk.claim(file)) {
                throw new DabcException("it is still being written; halt its node first");
            }
            FileScan scan = FileScan.of(formats, file, path.toString(), Long.MAX_VALUE);
            if (Thread.currentThread().isInterrupted()) {
                throw new ClosedByInterruptException();
            }
            return new Recovery(path, file, dryRun, scan).run();
        }
    }

    private String run() throws IOException {
        requireUnchanged();
        scan.layout().planRepair(scan, this);
        boolean cuts = end < scan.size();
        boolean changes = !dryRun && (cuts || !writes.isEmpty());
        if (changes) {
            requireNoWriter();
        }
        if (cuts) {
            String cause = scan.damage()
                    .map(damage -> " (" + damage.replaceFirst("^at offset \\d+: ", "") + ")")
                    .orElse("");
            repairs.add(
                    0,
                    did("cut", "cut") + " " + (scan.size() - end) + " bytes at offset " + end + cause
                            + (tailIsWorthless || isZero(end) ? "" : keep(end)));
        }
        if (changes) {
            store();
        }
        List<String> words = new ArrayList<>(List.of(scan.figures().summary()));
        words.addAll(repairs.isEmpty() ? List.of("nothing to repair") : repairs);
        words.addAll(remarks);
        return String.join("; ", words);
    }

    /** The file's lock is not seen where locks are local to a host, and a paused run does not make the file grow. */
    private void requireNoWriter() throws IOException {
        Optional<String> writer = RunRecords.liveWriterOf(path);
        if (writer.isPresent()) {
            throw new DabcException("it is still being written by " + writer.get()
                    + "; halt its node first, or wait a minute if that has just died");
        }
        requireUnchanged();
    }

    private void requireUnchanged() throws IOException {
        if (file.size() != scan.size()) {
            throw new DabcException("it is still growing; halt its writer first");
        }
    }

    @Override
    public void cut(long offset, boolean worthless) {
        end = offset;
        tailIsWorthless = worthless;
    }

    @Override
    public void write(long offset, ByteBuffer bytes) {
        writes.add(new Write(offset, bytes));
    }

    @Override
    public void report(String pastVerb, String verb, String object) {
        repairs.add(did(pastVerb, verb) + " " + object);
    }

    @Override
    public void remark(String text) {
        remarks.add(text);
    }

    private String did(String past, String plain) {
        return dryRun ? "would " + plain : past;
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
            Disk.syncFolder(copy);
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

    private void store() throws IOException {
        file.truncate(end);
        for (Write write : writes) {
            Disk.write(file, write.bytes, write.offset);
        }
        file.force(false);
    }
}
