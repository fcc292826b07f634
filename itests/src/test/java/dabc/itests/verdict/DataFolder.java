package dabc.itests.verdict;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Reads LMD files back. It shares no code with the product. */
record DataFolder(Path path) {
    private static final int FILE_HEADER_BYTES = 48;
    private static final int EVENT_HEADER_BYTES = 16;
    private static final int SUBEVENT_HEADER_BYTES = 12;

    /** In the order of their names; none if the folder has gone. */
    List<Path> files() throws IOException {
        try (Stream<Path> all = Files.list(path)) {
            return all.filter(file -> file.toString().endsWith(".lmd")).sorted().toList();
        } catch (NoSuchFileException gone) {
            return List.of();
        }
    }

    /** The fragments of each event in all files. */
    List<List<Fragment>> events() throws IOException {
        List<List<Fragment>> events = new ArrayList<>();
        for (Path file : files()) {
            events.addAll(eventsIn(file));
        }
        return events;
    }

    /** Up to the first event that is cut off or overwritten with zeros. */
    static List<List<Fragment>> eventsIn(Path file) throws IOException {
        ByteBuffer data;
        try {
            data = ByteBuffer.wrap(Files.readAllBytes(file)).order(ByteOrder.LITTLE_ENDIAN);
        } catch (NoSuchFileException removedAsEmpty) {
            return List.of();
        }
        List<List<Fragment>> events = new ArrayList<>();
        for (int at = FILE_HEADER_BYTES; at + EVENT_HEADER_BYTES <= data.limit(); at += sizeAt(data, at)) {
            int end = at + sizeAt(data, at);
            if (end < at + EVENT_HEADER_BYTES || end > data.limit()) {
                break;
            }
            List<Fragment> fragments = new ArrayList<>();
            for (int sub = at + EVENT_HEADER_BYTES; sub < end; sub += sizeAt(data, sub)) {
                int payload = sub + SUBEVENT_HEADER_BYTES;
                fragments.add(new Fragment(data.getInt(payload), data.getInt(payload + 4)));
            }
            events.add(fragments);
        }
        return events;
    }

    private static int sizeAt(ByteBuffer data, int at) {
        return 8 + 2 * data.getInt(at);
    }
}
