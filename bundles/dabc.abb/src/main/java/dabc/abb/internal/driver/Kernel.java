package dabc.abb.internal.driver;

import java.io.IOException;
import java.nio.ByteBuffer;

/** The system calls through which a board is reached. A failure's message is the system's word for it. Any thread. */
public interface Kernel {
    /** Opens for reading and writing, and gives the file descriptor. */
    int open(String path) throws IOException;

    /** Takes the file's advisory lock, unless someone else has it. */
    boolean tryLock(int file) throws IOException;

    /** Gives up the lock and the descriptor. */
    void close(int file) throws IOException;

    void ioctl(int file, long request, long value) throws IOException;

    /** Passes a pointer to a direct buffer. */
    void ioctl(int file, long request, ByteBuffer struct) throws IOException;

    /** A shared, writable mapping from offset 0. */
    Mapping mmap(int file, int bytes) throws IOException;

    /** The address of a direct buffer's first byte in this process. */
    long addressOf(ByteBuffer memory);

    int pageSize();
}
