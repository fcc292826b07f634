package dabc.dim.node;

/**
 * What DABC puts into a DIM quality word.
 *
 * @param status 0 unspecified, 1 success, 2 information, 3 warning, 4 error, 5 fatal
 */
public record Quality(int status, int type, int visibility) {
    public static final int PLAIN = 0;
    public static final int STATE = 2;
    public static final int RATE = 3;
    public static final int HISTOGRAM = 4;
    public static final int DESCRIPTOR = 9;
    public static final int INFO = 10;

    /** The bits of the visibility. */
    public static final int MONITOR = 2;

    public static final int CHANGEABLE = 4;
    public static final int LOGGED = 16;

    public static Quality of(int word) {
        return new Quality(word & 0xFF, (word >> 8) & 0xFF, (word >> 16) & 0xFF);
    }

    public int word() {
        return status | (type << 8) | (visibility << 16);
    }
}
