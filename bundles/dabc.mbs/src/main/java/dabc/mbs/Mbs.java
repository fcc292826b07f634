package dabc.mbs;

import dabc.core.Buffer;
import dabc.core.Key;
import dabc.event.EventOutput;
import dabc.event.file.FileKeys;
import java.util.List;

/** The constants of the MBS event format, and the names and keys of this bundle's transports. */
public final class Mbs {
    /** The format's name, for {@code declareFormat} and the key {@code Format}. */
    public static final String FORMAT = "mbs";

    /** The {@link Buffer#type()} of whole little-endian events, back to back in each segment. */
    public static final int BUFFER_TYPE = 103;

    /** The type word of events and of most subevents: type 10, subtype 1. */
    public static final int TYPE_10_1 = 0x0001000A;

    public static final int EVENT_HEADER_BYTES = 16;
    public static final int SUBEVENT_HEADER_BYTES = 12;

    /** The longest event, and the longest MBS buffer, that is read from a file or a socket. */
    public static final int LARGEST_EVENT_BYTES = 64 << 20;

    public static final int TRIGGER_ORDINARY = 1;
    public static final int TRIGGER_START = 14;
    public static final int TRIGGER_STOP = 15;

    public static final String CLIENT = "mbs::ClientTransport";
    public static final String SERVER = "mbs::ServerTransport";
    public static final String LMD_INPUT = "mbs::LmdInput";
    public static final String LMD_OUTPUT = "mbs::LmdOutput";

    public static final Key<Integer> BUFFER_SIZE = EventOutput.BUFFER_SIZE;
    public static final Key<String> SERVER_KIND = Key.ofChoice(
            "MbsServerKind",
            List.of("Transport", "Stream", "OldTransport", "OldStream"),
            "Transport passes every event, Stream those that are asked for; an Old server sends fixed-size buffers");
    public static final Key<Integer> SERVER_PORT = Key.ofInt(
                    "MbsServerPort",
                    6000,
                    "The TCP port: 6002 by default for a stream, and 0 lets a server take a free one")
            .range(0, 65_535);
    public static final Key<String> SERVER_NAME =
            Key.ofText("MbsServerName", "localhost", "The host that a client connects to");
    public static final Key<String> SERVER_ADDRESS =
            Key.ofText("MbsServerAddress", "", "The address that a server listens on; all interfaces by default");
    public static final Key<String> FILE_NAME = Key.ofText(
                    "MbsFileName", "", "The file; run.lmd is written as run_0000.lmd, and an input may have * and ?")
            .file()
            .required();
    public static final Key<Double> FILE_SIZE_LIMIT = Key.ofDouble(
                    "MbsFileSizeLimit", 0, "A new file starts before this size is passed; 0 for no limit")
            .unit("MB")
            .atLeast(0);

    /** The keys of {@link #LMD_OUTPUT} and {@link #LMD_INPUT}. */
    public static final FileKeys FILE_KEYS = FileKeys.of("Mbs", FILE_NAME, FILE_SIZE_LIMIT);

    private Mbs() {}
}
