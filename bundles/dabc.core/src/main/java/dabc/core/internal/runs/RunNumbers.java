package dabc.core.internal.runs;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;

/**
 * Gives out a folder's run numbers. Each is appended to a list, and is on the disk before it is used. So a crash in
 * mid-update can leave only a part of a number that nobody has, and moving records away frees none.
 *
 * <p>Version 1 left the last line open, so that {@code echo 2999 >>} after run 1 made it 12999. Such a line is read as
 * two numbers where that can be told, and a comment keeps the finding. From the heading of version 2 on, lines are closed.
 */
final class RunNumbers {
    static final String FILE = ".dabc-run-numbers";

    private static final String OLD_HEADING = "# DABC run numbers, version 1.";
    private static final String HEADING = "# DABC run numbers, version 2. The next is one above the highest.";
    private static final String JOINED = "# Two numbers ran together above, and do not count as one: ";

    /** Where no record tells, a number with fewer digits is more likely what somebody meant than two numbers. */
    private static final int MIN_JOINED_DIGITS = 5;

    private RunNumbers() {}

    /** A number above all that the folder has given, and above this one. Synchronized, as locks are the process's. */
    static synchronized long take(Path folder, long above) throws IOException {
        try (FileChannel list = FileChannel.open(
                folder.resolve(FILE), StandardOpenOption.CREATE, StandardOpenOption.READ, StandardOpenOption.WRITE)) {
            RecordLock.acquire(list);
            String raw = new String(Channels.newInputStream(list).readAllBytes(), StandardCharsets.ISO_8859_1);
            // Without byte order marks, the zeros of UTF-16 and those that a crash leaves.
            String text = raw.replaceAll("[^ -~\r\n]", "");
            List<String> added = new ArrayList<>();
            long next = Math.max(above, highest(text, above, added)) + 1;
            if (!text.contains(HEADING)) {
                added.add(HEADING);
            }
            added.add(Long.toString(next));

            // An editor, version 1 or a crash may have left the last line open.
            String addition = (raw.isEmpty() || raw.endsWith("\n") ? "" : "\n") + String.join("\n", added) + "\n";
            ByteBuffer bytes = ByteBuffer.wrap(addition.getBytes(StandardCharsets.US_ASCII));
            while (bytes.hasRemaining()) {
                list.write(bytes);
            }
            list.force(false);
            return next;
        }
    }

    /** @param comments gets one for each line that is found to be two numbers */
    private static long highest(String text, long recorded, List<String> comments) {
        boolean converted = text.contains(HEADING);
        boolean beforeHeading = true;
        long highest = 0;
        List<String> lines = text.lines().toList();
        for (int i = 0; i < lines.size(); i++) {
            beforeHeading &= !lines.get(i).contains(HEADING);
            String digits = lines.get(i).replaceAll("#.*| ", "");
            if (!digits.matches("\\d{1,17}") || (converted && beforeHeading && lines.contains(JOINED + digits))) {
                continue;
            }
            long number = Long.parseLong(digits);
            // What echo adds ends its line, and follows a number that version 1 wrote below some other line.
            boolean closed = i < lines.size() - 1 || text.endsWith("\n");
            if (!converted && closed && (highest > 0 || text.contains(OLD_HEADING))) {
                OptionalLong larger = largerOfTwo(digits, highest, recorded);
                if (larger.isPresent()) {
                    comments.add(JOINED + digits);
                    number = larger.getAsLong();
                }
            }
            highest = Math.max(highest, number);
        }
        return highest;
    }

    /** If the digits are the last run's number with another behind it, the larger of the two. */
    private static OptionalLong largerOfTwo(String digits, long listed, long recorded) {
        // A record of a run that is not in the list shows that its number is hidden in this line.
        boolean proven = recorded == listed + 1 || (recorded > listed && digits.length() >= MIN_JOINED_DIGITS);
        long last = proven ? recorded : listed + 1;
        String start = Long.toString(last);
        String rest = digits.startsWith(start) ? digits.substring(start.length()) : "";
        if (rest.isEmpty() || rest.startsWith("0")) {
            return OptionalLong.empty();
        }
        long added = Long.parseLong(rest);
        boolean recordsAreGone = recorded < listed || recorded == 0;
        boolean likely = recordsAreGone && added > last && (listed == 0 || digits.length() >= MIN_JOINED_DIGITS);
        return proven || likely ? OptionalLong.of(Math.max(last, added)) : OptionalLong.empty();
    }
}
