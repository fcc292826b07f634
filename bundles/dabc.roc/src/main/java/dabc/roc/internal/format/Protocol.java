package dabc.roc.internal.format;

import java.nio.ByteBuffer;

/** The datagrams between a host and a ROC. Every field is a big-endian 32-bit word, but for the tag. */
public final class Protocol {
    public static final int CONTROL_PORT = 13_132;
    public static final int DATA_PORT = 13_131;
    public static final int PASSWORD = 0x319A_C3A3;
    public static final int LARGEST_DATAGRAM = 1472;

    private Protocol() {}

    /** A request and its reply. The reply to a peek has the status in place of the address; to a poke, of the value. */
    public static final class Control {
        public static final byte PEEK = 111;
        public static final byte POKE = 112;
        public static final byte CONSOLE = 113;

        public static final int TAG = 0;
        public static final int PASSWORD = 4;
        public static final int ID = 8;
        public static final int ADDRESS = 12;
        public static final int VALUE = 16;
        public static final int BYTES = 20;

        private Control() {}
    }

    /** The host lets the board send the ids below FRONT, and free those below TAIL. */
    public static final class Request {
        public static final int PASSWORD = 0;
        public static final int ID = 4;
        public static final int FRONT = 8;
        public static final int TAIL = 12;
        public static final int RESEND_COUNT = 16;
        public static final int RESEND_IDS = 20;

        private Request() {}
    }

    public static final class Packet {
        public static final int ID = 0;
        public static final int LAST_REQUEST = 4;
        public static final int COUNT = 8;
        public static final int MESSAGES = 12;
        public static final int MOST_MESSAGES = 243;
        public static final int MOST_MESSAGE_BYTES = MOST_MESSAGES * Messages.BYTES;

        private Packet() {}
    }

    /** Makes a host's datagram of so many whole words ready to send: boards expect a length of 2 modulo 4. */
    public static ByteBuffer padded(ByteBuffer datagram, int bytes) {
        return datagram.clear().putShort(bytes, (short) 0).limit(bytes + 2);
    }
}
