package dabc.event.internal.merge;

import dabc.event.file.FileLayout;
import dabc.event.internal.file.Disk;
import dabc.event.internal.file.EventFile;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;

/** The merged file. It is written under a hidden name, and gets its own only when it is whole and on the disk. */
final class MergeOutput implements AutoCloseable {
    private static final int WRITE_BYTES = 1 << 20;
    private static final String SUFFIX = ".partial";

    private final Path target;
    private final EventFile draft;
    private final ByteBuffer pending = ByteBuffer.allocateDirect(WRITE_BYTES).order(ByteOrder.LITTLE_ENDIAN);
    private long pendingEvents;

    MergeOutput(Path target, FileLayout layout) throws IOException {
        this.target = target;
        // The name itself may be too long to add to.
        String prefix = ".merge-"
                + HexFormat.of()
                        .toHexDigits(String.valueOf(target.getFileName()).hashCode()) + "-";
        removeAbandoned(Disk.folderOf(target), prefix);
        String unique = HexFormat.of().toHexDigits(ThreadLocalRandom.current().nextLong());
        draft = EventFile.create(target.resolveSibling(prefix + unique + SUFFIX), layout);
    }

    /** What killed merges to the same name have left. */
    private static void removeAbandoned(Path folder, String prefix) {
        try (DirectoryStream<Path> drafts = Files.newDirectoryStream(folder, prefix + "????????????????" + SUFFIX)) {
            for (Path old : drafts) {
                try (FileChannel channel = FileChannel.open(old, StandardOpenOption.WRITE)) {
                    if (Disk.claim(channel)) {
                        Files.delete(old);
                    }
                }
            }
        } catch (IOException | DirectoryIteratorException e) {
            // It is another user's, or its merge has just ended. It only takes room.
        }
    }

    void write(byte[] event) throws IOException {
        if (event.length > pending.remaining()) {
            flush();
        }
        if (event.length > pending.remaining()) {
            draft.write(List.of(ByteBuffer.wrap(event).order(ByteOrder.LITTLE_ENDIAN)), event.length, 1);
        } else {
            pending.put(event);
            pendingEvents++;
        }
    }

    private void flush() throws IOException {
        if (pendingEvents > 0) {
            draft.write(List.of(pending.flip()), pending.remaining(), pendingEvents);
            pending.clear();
            pendingEvents = 0;
        }
    }

    /** Gives the number of events. */
    long publish() throws IOException {
        flush();
        draft.close();
        try {
            // Unlike a rename, a link cannot replace a file that has appeared meanwhile.
            Files.createLink(target, draft.path());
        } catch (FileAlreadyExistsException e) {
            throw e;
        } catch (IOException | UnsupportedOperationException noLinks) {
            Files.move(draft.path(), target);
        }
        Files.deleteIfExists(draft.path());
        Disk.syncFolder(target);
        return draft.events();
    }

    @Override
    public void close() throws IOException {
        try {
            draft.abandon();
        } finally {
            Files.deleteIfExists(draft.path());
        }
    }
}
