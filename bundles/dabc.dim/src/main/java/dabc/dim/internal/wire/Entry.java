package dabc.dim.internal.wire;

/** One name in a registration. The word holds the server's id for it and two flags. */
public record Entry(String name, int word, String format) {
    private static final int COMMAND = 0x1000_0000;
    private static final int REMOVE = 0x8000_0000;
    public static final int MAX_ID = COMMAND - 1;

    public static Entry of(String name, int id, boolean isCommand, String format) {
        return new Entry(name, isCommand ? id | COMMAND : id, format);
    }

    public boolean isCommand() {
        return (word & COMMAND) != 0;
    }

    public boolean isRemoval() {
        return (word & REMOVE) != 0;
    }

    public Entry removal() {
        return new Entry(name, (word & MAX_ID) | REMOVE, format);
    }
}
