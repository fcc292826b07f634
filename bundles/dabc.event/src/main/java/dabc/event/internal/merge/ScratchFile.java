package dabc.event.internal.merge;

import dabc.event.internal.file.Disk;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** A file that is appended to and read back. It has no name once it is open, so a kill leaves nothing behind. */
final class ScratchFile implements AutoCloseable {
    private static final int WRITE_BYTES = 1 << 20;
    private static final int READ_BYTES = 32 << 10;

    private final FileChannel channel;
    private final ByteBuffer unwritten = ByteBuffer.allocateDirect(WRITE_BYTES);
    private long written;

    ScratchFile(Path folder) throws IOException {
        channel = open(folder);
    }

    static FileChannel open(Path folder) throws IOException {
        return FileChannel.open(
                Files.createTempFile(folder, ".merge", ""),
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE);
    }

    long size() {
        return written + unwritten.position();
    }

    /** Where to put so many bytes, which are a few numbers at most. */
    ByteBuffer append(int bytes) throws IOException {
        if (unwritten.remaining() < bytes) {
            flush();
        }
        return unwritten;
    }

    void append(byte[] bytes) throws IOException {
        for (int done = 0; done < bytes.length; ) {
            int piece = Math.min(bytes.length - done, append(1).remaining());
            unwritten.put(bytes, done, piece);
            done += piece;
        }
    }

    private void flush() throws IOException {
        written = Disk.write(channel, unwritten.flip(), written);
        unwritten.clear();
    }

    Reader read(long from, long to) throws IOException {
        flush();
        return new Reader(from, to);
    }

    /** Reads one stretch, while more is appended. */
    final class Reader {
        private final ByteBuffer unread = ByteBuffer.allocate(READ_BYTES).flip();
        private final long end;
        private long position;

        private Reader(long from, long to) {
            position = from;
            end = to;
        }

        boolean hasMore() {
            return unread.hasRemaining() || position < end;
        }

        /** Where to get so many bytes, which are a few numbers at most. */
        ByteBuffer next(int bytes) throws IOException {
            while (unread.remaining() < bytes) {
                unread.compact();
                unread.limit((int) Math.min(READ_BYTES, unread.position() + end - position));
                int read = channel.read(unread, position);
                unread.flip();
                if (read <= 0) {
                    throw new EOFException("a scratch file ends too early");
                }
                position += read;
            }
            return unread;
        }

        void next(byte[] bytes) throws IOException {
            for (int done = 0; done < bytes.length; ) {
                int piece = Math.min(bytes.length - done, next(1).remaining());
                unread.get(bytes, done, piece);
                done += piece;
            }
        }
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }
}
