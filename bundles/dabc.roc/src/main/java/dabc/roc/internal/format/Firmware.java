package dabc.roc.internal.format;

/** The two register maps. Their datagrams and messages are the same. */
public enum Firmware {
    V1_6("1.6", 0x0106),
    V1_7("1.7", 0x0107);

    private final String label;
    private final int release;

    Firmware(String label, int release) {
        this.label = label;
        this.release = release;
    }

    public String label() {
        return label;
    }

    /** The upper half of the software version. */
    public int release() {
        return release;
    }

    /** A version register holds one part in each byte. */
    public static String describe(int version) {
        return (version >>> 24) + "." + (version >>> 16 & 0xFF) + "." + (version >>> 8 & 0xFF) + "." + (version & 0xFF);
    }
}
