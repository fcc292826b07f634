package dabc.verbs.internal.rc;

/**
 * Keeps a receive posted for every message without data, which the protocol's credits do not cover. Such a message lands
 * in a spare buffer, which is posted again at once. Every message says how many of them the peer may have sent in all;
 * the counts wrap. Each end starts with one, for which a receive was posted before the connection was made.
 */
public final class WordCredits {
    public static final int SPARE_BUFFERS = 4;

    private int sent;
    private int peerLimit = 1;
    private int received;
    private int limit = 1;
    private int announced = 1;

    /** A spare buffer has been posted, for the first time or again. */
    void posted() {
        limit++;
    }

    /** The last credit is kept for a message that returns some, or both ends could be left without any. */
    boolean maySend() {
        int left = peerLimit - sent;
        return left > 1 || (left == 1 && limit != announced);
    }

    /** Whether credits are worth a message of their own. One is not, or two ends would answer each other for ever. */
    boolean areDue() {
        return limit - announced > 1;
    }

    /** The limit for the head of a message that is being sent. */
    int announce(boolean withData) {
        sent += withData ? 0 : 1;
        announced = limit;
        return limit;
    }

    /** Takes the limit from a message's head, and says whether the peer had the credit for that message. */
    boolean take(int newLimit, boolean withData) {
        peerLimit = newLimit;
        received += withData ? 0 : 1;
        return announced - received >= 0;
    }
}
