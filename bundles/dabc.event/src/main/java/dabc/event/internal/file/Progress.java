package dabc.event.internal.file;

/** Tells on standard error how far a long read has got: in one line on a terminal, else in a line now and then. */
final class Progress implements AutoCloseable {
    private static final boolean TERMINAL = Boolean.getBoolean("dabc.terminal");
    private static final long FIRST_NS = 1_000_000_000L;
    private static final long EVERY_NS = TERMINAL ? 250_000_000L : 5_000_000_000L;
    private static final String ERASE_LINE = "\r\u001B[K";

    private final String name;
    private final long totalBytes;
    private long bytes;
    private long dueNs = System.nanoTime() + FIRST_NS;
    private boolean shown;

    /** @param totalBytes 0 if it is not known */
    Progress(String name, long totalBytes) {
        this.name = name;
        this.totalBytes = totalBytes;
    }

    void add(long more) {
        bytes += more;
        if (System.nanoTime() - dueNs >= 0) {
            dueNs = System.nanoTime() + EVERY_NS;
            shown = true;
            String text =
                    (totalBytes > 0 ? 100 * bytes / totalBytes + " %, " : "") + bytes / 1_000_000 + " MB of " + name;
            System.err.print(TERMINAL ? ERASE_LINE + text + "\r" : text + "\n");
        }
    }

    @Override
    public void close() {
        if (shown && TERMINAL) {
            System.err.print(ERASE_LINE);
        }
    }
}
