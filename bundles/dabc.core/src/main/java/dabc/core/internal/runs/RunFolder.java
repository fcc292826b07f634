package dabc.core.internal.runs;

import dabc.core.DabcException;
import dabc.core.internal.tree.Daemons;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A folder with run records, which any number of processes may share. */
record RunFolder(Path path) {
    private static final Pattern NAME = Pattern.compile("dabc-run-(\\d{1,18})\\.json|\\.dabc-run-(\\d{1,18})\\.lock");
    private static final int LARGEST_RECORD_BYTES = 128 << 20;

    /** A run's number, and the right to write its record. */
    record Claim(RunFolder folder, long number, RecordLock lock) {
        Path file() {
            return folder.recordOf(number);
        }
    }

    RunFolder {
        path = path.toAbsolutePath().normalize();
    }

    static RunFolder holding(Path file) {
        return new RunFolder(Objects.requireNonNullElse(file.toAbsolutePath().getParent(), file));
    }

    private static String stem(long number) {
        String digits = Long.toString(number);
        return "dabc-run-" + "0".repeat(Math.max(0, 4 - digits.length())) + digits;
    }

    Path recordOf(long number) {
        return path.resolve(stem(number) + ".json");
    }

    private Path lockOf(long number) {
        return path.resolve("." + stem(number) + ".lock");
    }

    /** The runs that have a record here, or have begun one. */
    NavigableSet<Long> numbers() throws IOException {
        NavigableSet<Long> numbers = new TreeSet<>();
        try (DirectoryStream<Path> files = Files.newDirectoryStream(path)) {
            for (Path file : files) {
                Matcher name = NAME.matcher(String.valueOf(file.getFileName()));
                if (name.matches()) {
                    numbers.add(Long.valueOf(Objects.requireNonNullElse(name.group(1), name.group(2))));
                }
            }
        } catch (DirectoryIteratorException e) {
            throw e.getCause();
        }
        return numbers;
    }

    /** Takes a number above this one, and above all that the folder knows of. */
    Claim claim(long above) throws IOException {
        long number = RunNumbers.take(path, numbers().stream().reduce(above, Math::max));
        // Where files cannot be locked, two may get one number, but only one can make this file.
        RecordLock lock;
        try {
            lock = RecordLock.create(lockOf(number));
        } catch (FileAlreadyExistsException taken) {
            return claim(number);
        }
        if (Files.exists(recordOf(number))) {
            lock.close();
            return claim(number);
        }
        return new Claim(this, number, lock);
    }

    /** For a restarted controller. If the one before it is only cut off, it writes no more. */
    Claim takeOver(long number) throws IOException {
        Files.deleteIfExists(lockOf(number));
        return new Claim(this, number, RecordLock.create(lockOf(number)));
    }

    /** Whether a process keeps this run's record now. */
    boolean isKept(long number) throws IOException {
        return RecordLock.holder(lockOf(number)).isPresent();
    }

    /** Whether it has a record, or died before it had. */
    boolean isReadable(long number) throws IOException {
        return Files.exists(recordOf(number)) || (Files.exists(lockOf(number)) && !isKept(number));
    }

    /** The record as it is to be understood: a run that nobody keeps any more is aborted. */
    RunRecord read(long number) throws IOException {
        if (!Files.exists(recordOf(number)) && isReadable(number)) {
            return RunRecord.unwritten(
                    number, Files.getLastModifiedTime(lockOf(number)).toInstant());
        }
        return read(recordOf(number));
    }

    /** The same for a file in this folder, whatever its name. */
    RunRecord read(Path file) throws IOException {
        RunRecord record = readAsWritten(file);
        // Read again, as the run may just have ended in order.
        return record.verdict() != Verdict.RUNNING || isKept(record.number())
                ? record
                : FileNotes.complete(readAsWritten(file).abandoned(), List.of(path), List.of());
    }

    RunRecord readAsWritten(Path file) throws IOException {
        try {
            if (Files.size(file) > LARGEST_RECORD_BYTES) {
                throw new DabcException("it is larger than the limit of 128 MiB");
            }
            return RunRecord.fromJson(new String(Files.readAllBytes(file), StandardCharsets.UTF_8), path);
        } catch (DabcException e) {
            throw new DabcException(file + " cannot be read as a run record: " + e.getMessage(), e);
        }
    }

    /** Replaces the record in one step, so that a crash leaves the old one or the new one. Gives its size. */
    int write(RunRecord record) throws IOException {
        ByteBuffer text = ByteBuffer.wrap(record.toJson(path).getBytes(StandardCharsets.UTF_8));
        Path draft = path.resolve("." + stem(record.number()) + ".new");
        try {
            try (FileChannel out = FileChannel.open(
                    draft, StandardOpenOption.CREATE, StandardOpenOption.TRUNCATE_EXISTING, StandardOpenOption.WRITE)) {
                while (text.hasRemaining()) {
                    out.write(text);
                }
                out.force(false);
            }
            Files.move(draft, recordOf(record.number()), StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(draft);
        }
        syncNames();
        return text.limit();
    }

    /** Says whether it could. Some file systems cannot sync a folder, and the files in it are on the disk anyway. */
    private boolean syncNames() {
        try (FileChannel folder = FileChannel.open(path)) {
            folder.force(true);
            return true;
        } catch (IOException unsupported) {
            return false;
        }
    }

    /** Writes down that the runs of dead processes were aborted, for those who read the files themselves. */
    void settle(Consumer<String> news) throws IOException {
        for (long number : numbers()) {
            if (RecordLock.needsWatching(lockOf(number))) {
                // That takes seconds, in which the caller has its own record to write.
                Daemons.named("lock watch")
                        .newThread(() -> settle(number, news))
                        .start();
            } else {
                settle(number, news);
            }
        }
    }

    private void settle(long number, Consumer<String> news) {
        try {
            if (Files.exists(lockOf(number))
                    && RecordLock.confirmedHolder(lockOf(number)).isEmpty()) {
                RunRecord record = read(number);
                // Of several processes that find it, one deals with it.
                if (Files.deleteIfExists(lockOf(number))) {
                    write(record);
                    news.accept("Run " + number + " was left open, and is " + record.verdict());
                }
            }
        } catch (IOException | DabcException e) {
            news.accept("The record of run " + number + " stays as it is: " + DabcException.describe(e));
        }
    }
}
