package dabc.abb.internal.driver;

import com.sun.jna.LastErrorException;
import com.sun.jna.Native;
import com.sun.jna.Platform;
import com.sun.jna.Pointer;
import dabc.core.DabcException;
import java.io.IOException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** The real system calls, by JNA. Nothing native is loaded until the first instance is made. */
public final class LinuxKernel implements Kernel {
    private static final int O_RDWR = 2;
    private static final int O_CLOEXEC = 0x80000;
    private static final int LOCK_EX = 2;
    private static final int LOCK_NB = 4;
    private static final int LOCK_UN = 8;
    private static final int EWOULDBLOCK = 11;
    private static final int PROT_READ_WRITE = 3;
    private static final int MAP_SHARED = 1;
    private static final long MAP_FAILED = -1;
    private static final VarHandle WORDS = MethodHandles.byteBufferViewVarHandle(int[].class, ByteOrder.nativeOrder());

    private final int pageSize;

    /** Mapped directly, so that a call allocates nothing. */
    private static final class LibC {
        static {
            Native.register(LibC.class, Platform.C_LIBRARY_NAME);
        }

        static native int open(String path, int flags);

        static native int flock(int file, int operation) throws LastErrorException;

        static native int close(int file);

        static native int ioctl(int file, long request, long value);

        static native int ioctl(int file, long request, ByteBuffer struct);

        static native long mmap(long address, long length, int protection, int flags, int file, long offset);

        static native int munmap(long address, long length);

        static native int getpagesize();

        static native String strerror(int number);
    }

    public LinuxKernel() {
        if (!Platform.isLinux() || !Platform.is64Bit()) {
            throw new DabcException("PCI boards need 64-bit Linux");
        }
        try {
            pageSize = LibC.getpagesize();
        } catch (LinkageError e) {
            throw new DabcException(
                    "JNA cannot load its native library (" + e.getMessage()
                            + "); give it a writable folder with DABC_JAVA_OPTS=-Djna.tmpdir=FOLDER",
                    e);
        }
    }

    @Override
    public int open(String path) throws IOException {
        return check(LibC.open(path, O_RDWR | O_CLOEXEC));
    }

    @Override
    public boolean tryLock(int file) throws IOException {
        try {
            return LibC.flock(file, LOCK_EX | LOCK_NB) == 0;
        } catch (LastErrorException e) {
            if (e.getErrorCode() == EWOULDBLOCK) {
                return false;
            }
            throw new IOException(LibC.strerror(e.getErrorCode()), e);
        }
    }

    @Override
    public void close(int file) throws IOException {
        // A thread that still waits for an interrupt keeps the file open, and would keep the lock with it.
        try {
            LibC.flock(file, LOCK_UN);
        } finally {
            check(LibC.close(file));
        }
    }

    @Override
    public void ioctl(int file, long request, long value) throws IOException {
        check(LibC.ioctl(file, request, value));
    }

    @Override
    public void ioctl(int file, long request, ByteBuffer struct) throws IOException {
        check(LibC.ioctl(file, request, struct));
    }

    @Override
    public Mapping mmap(int file, int bytes) throws IOException {
        long address = LibC.mmap(0, bytes, PROT_READ_WRITE, MAP_SHARED, file, 0);
        if (address == MAP_FAILED) {
            throw lastError();
        }
        ByteBuffer memory = new Pointer(address).getByteBuffer(0, bytes);
        return new Mapping() {
            @Override
            public int read(int offset) {
                return (int) WORDS.getAcquire(memory, offset);
            }

            @Override
            public void write(int offset, int value) {
                WORDS.setRelease(memory, offset, value);
            }

            @Override
            public void unmap() throws IOException {
                // A late access is then an exception and not a crash.
                memory.limit(0);
                check(LibC.munmap(address, bytes));
            }
        };
    }

    @Override
    public long addressOf(ByteBuffer memory) {
        return Pointer.nativeValue(Native.getDirectBufferPointer(memory));
    }

    @Override
    public int pageSize() {
        return pageSize;
    }

    private static int check(int result) throws IOException {
        if (result < 0) {
            throw lastError();
        }
        return result;
    }

    private static IOException lastError() {
        return new IOException(LibC.strerror(Native.getLastError()));
    }
}
