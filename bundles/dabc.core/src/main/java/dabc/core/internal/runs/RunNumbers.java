package dabc.core.internal.runs;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/**
 * Gives out a folder's run numbers. Each is appended to a list, and is on the disk before it is used. So a crash in
 * mid-update can leave only a part of a number that nobody has, and moving records away frees none.
 */
final class RunNumbers {
    static final String FILE = ".dabc-run-numbers";

    private static final String HEADING = "# DABC run numbers, version 1. The next is one above the highest.";

    private RunNumbers() {}

    /** A number above all that the folder has given, and above this one. Synchronized, as locks are the process's. */
    static synchronized long take(Path folder, long above) throws IOException {
        try (FileChannel list = FileChannel.open(
                folder.resolve(FILE), StandardOpenOption.CREATE, StandardOpenOption.READ, StandardOpenOption.WRITE)) {
            RecordLock.acquire(list);
            String text = new String(Channels.newInputStream(list).readAllBytes(), StandardCharsets.ISO_8859_1);
            long highest = text.lines()
                    .map(line -> line.replaceAll("[^!-~]", ""))
                    .filter(line -> line.matches("\\d{1,17}"))
                    .mapToLong(Long::parseLong)
                    .reduce(above, Math::max);
            // The line break comes first, so that it also ends what a crash has left.
            String addition = (text.isEmpty() ? HEADING : "") + "\n" + (highest + 1);
            ByteBuffer bytes = ByteBuffer.wrap(addition.getBytes(StandardCharsets.US_ASCII));
            while (bytes.hasRemaining()) {
                list.write(bytes);
            }
            list.force(false);
            return highest + 1;
        }
    }
}
