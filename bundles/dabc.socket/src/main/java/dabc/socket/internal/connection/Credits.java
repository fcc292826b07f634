package dabc.socket.internal.connection;

/**
 * The flow control of one connection, from its start to its break. Each batch ends in a word that says how many buffers
 * its sender has posted so far (bits 0 to 30), how many it has received (31 to 61), and whether it will send no more
 * data (62). The counts wrap.
 */
final class Credits {
    private static final int BITS = 31;
    private static final int MASK = Integer.MAX_VALUE;
    private static final long GOODBYE = 1L << (2 * BITS);

    private int posted;
    private int granted;
    private int received;
    private int sent;
    private int peerPosted;
    private int peerReceived;
    private boolean saidGoodbye;
    private boolean heardGoodbye;

    void posted() {
        posted++;
    }

    void received() {
        received++;
    }

    /** How many more buffers may be sent. */
    int available() {
        return saidGoodbye ? 0 : (peerPosted - sent) & MASK;
    }

    /** Buffers that were sent, of which the peer has not said that it has them. */
    int unacknowledged() {
        return (sent - peerReceived) & MASK;
    }

    /** Whether the peer is running so low that new credits are worth a message of their own. */
    boolean areDue() {
        return posted != granted && posted - granted >= granted - received;
    }

    long wordAfter(int buffers, boolean goodbye) {
        sent += buffers;
        granted = posted;
        saidGoodbye |= goodbye;
        return (posted & MASK) | (long) (received & MASK) << BITS | (saidGoodbye ? GOODBYE : 0);
    }

    void take(long word) {
        peerPosted = (int) word & MASK;
        peerReceived = (int) (word >>> BITS) & MASK;
        heardGoodbye |= (word & GOODBYE) != 0;
    }

    boolean saidGoodbye() {
        return saidGoodbye;
    }

    boolean heardGoodbye() {
        return heardGoodbye;
    }
}
