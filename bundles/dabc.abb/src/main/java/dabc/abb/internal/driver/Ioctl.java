package dabc.abb.internal.driver;

/** The requests of the Linux driver {@code pciDriver} that are used here, on 64-bit machines. */
enum Ioctl {
    MMAP_MODE(0, Direction.NONE),
    MMAP_AREA(1, Direction.NONE),
    UMEM_SGMAP(5, Direction.BOTH),
    UMEM_SGUNMAP(6, Direction.IN),
    UMEM_SGGET(7, Direction.BOTH),
    UMEM_SYNC(8, Direction.IN),
    WAITI(9, Direction.NONE),
    PCI_INFO(12, Direction.BOTH),
    CLEAR_IOQ(13, Direction.NONE);

    private static final int TYPE = 'p';
    private static final int FIRST = 0xA0;

    final long number;

    Ioctl(int index, long direction) {
        // The driver declares its requests with the size of a pointer, whatever the struct.
        long size = direction == Direction.NONE ? 0 : Long.BYTES;
        number = direction << 30 | size << 16 | TYPE << 8 | (FIRST + index);
    }

    private static final class Direction {
        static final long NONE = 0;
        static final long IN = 1;
        static final long BOTH = 3;
    }

    /** The argument of SGMAP, SGUNMAP and SYNC. */
    static final class UserHandle {
        static final int ADDRESS = 0;
        static final int SIZE = 8;
        static final int HANDLE = 16;
        static final int DIRECTION = 20;
        static final int BYTES = 24;

        private UserHandle() {}
    }

    /** The argument of SGGET. It points to entries of a bus address and a size. */
    static final class ScatterList {
        static final int HANDLE = 0;
        static final int KIND = 4;
        static final int COUNT = 8;
        static final int ENTRIES = 16;
        static final int BYTES = 24;
        static final int ENTRY_BYTES = 16;

        private ScatterList() {}
    }

    /** The argument of PCI_INFO. */
    static final class BoardInfo {
        static final int VENDOR = 0;
        static final int DEVICE = 2;
        static final int BAR_STARTS = 16;
        static final int BAR_LENGTHS = 64;
        static final int BYTES = 112;

        private BoardInfo() {}
    }
}
