package dabc.roc.internal.format;

import java.util.List;

/** What a board answers to a peek or a poke. */
public final class Status {
    public static final int OK = 0;
    public static final int BAD_ADDRESS = 2;
    public static final int BAD_VALUE = 3;
    public static final int NOT_PERMITTED = 4;

    /** Made by the host. */
    public static final int NO_REPLY = 6;

    public static final int IN_USE = 8;

    private static final List<String> WORDS = List.of(
            "ok",
            "the read-back differs",
            "bad address",
            "bad value",
            "not permitted",
            "it needs longer",
            "no reply",
            "I2C error",
            "the board is in use",
            "failed");

    private Status() {}

    public static String describe(int status) {
        return status >= 0 && status < WORDS.size() ? WORDS.get(status) : "status " + status;
    }
}
