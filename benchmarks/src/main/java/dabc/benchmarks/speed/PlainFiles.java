package dabc.benchmarks.speed;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;

import dabc.benchmarks.combiner.Load;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;

/** The yardstick for files: one thread and blocks of 1 MiB, which it does not look into. A write ends with a sync. */
final class PlainFiles {
    private static final int BLOCK_BYTES = 1 << 20;

    private PlainFiles() {}

    static void write(Path file, long bytes) throws IOException {
        // Not zeros, which a disk may pass over.
        ByteBuffer block = ByteBuffer.allocateDirect(BLOCK_BYTES);
        ByteBuffer events = Load.bufferOfEvents(32, 0);
        while (block.remaining() >= events.rewind().remaining()) {
            block.put(events);
        }
        try (FileChannel out = FileChannel.open(file, CREATE_NEW, WRITE)) {
            for (long left = bytes; left > 0; ) {
                left -= out.write(block.clear().limit((int) Math.min(left, BLOCK_BYTES)));
            }
            out.force(false);
        }
    }

    static void read(Path file) throws IOException {
        ByteBuffer block = ByteBuffer.allocateDirect(BLOCK_BYTES);
        try (FileChannel in = FileChannel.open(file)) {
            while (in.read(block) >= 0) {
                block.clear();
            }
        }
    }

    static void copy(Path from, Path to) throws IOException {
        ByteBuffer block = ByteBuffer.allocateDirect(BLOCK_BYTES);
        try (FileChannel in = FileChannel.open(from);
                FileChannel out = FileChannel.open(to, CREATE_NEW, WRITE)) {
            while (in.read(block.clear()) >= 0) {
                for (block.flip(); block.hasRemaining(); ) {
                    out.write(block);
                }
            }
            out.force(false);
        }
    }
}
