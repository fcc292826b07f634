package dabc.bnet.internal.control;

import dabc.bnet.internal.flow.NetworkModule;
import dabc.core.Command;
import dabc.core.Key;
import dabc.core.Patience;
import dabc.core.Values;
import dabc.core.control.ControlSystem;
import dabc.core.control.State;
import dabc.socket.Connections;
import java.util.List;
import java.util.stream.Stream;

/** What the controller and the workers say to each other. */
public final class Orders {
    public static final String APP = "App";

    // The controller's settings, which hold for all workers.
    public static final Key<Integer> EVENTS_COMBINE =
            Key.ofInt("NumEventsCombine", 1, "Events in each network packet").range(1, 1 << 24);
    public static final Key<Integer> TRANSPORT_BUFFER = Key.ofInt(
                    "TransportBuffer", 8192, "The largest packet of one sender")
            .unit("bytes")
            .range(256, Connections.LARGEST_BUFFER_BYTES);
    public static final Key<Boolean> WITH_CONTROLLER =
            Key.ofBoolean("WithController", false, "A slow builder gets less work");
    public static final Key<Double> SENDER_TIMEOUT = Key.ofDouble(
                    "SenderTimeout",
                    0,
                    "Go on without a silent sender after this time, with incomplete events; 0 waits for ever")
            .unit("s")
            .range(0, 1e6);
    public static final List<Key<?>> SHARED = List.of(
            Connections.NET_DEVICE,
            EVENTS_COMBINE,
            TRANSPORT_BUFFER,
            NetworkModule.CTRL_BUFFER,
            WITH_CONTROLLER,
            SENDER_TIMEOUT);

    /** The node's own key, in {@code Run}. */
    static final Key<Double> HALT_TIME =
            Key.ofDouble("halttime", 10 * Patience.factor(), "How long DoHalt waits for the data to drain");

    public static final Key<Long> CTRL_POOL = poolSize("CtrlPoolSize", 2, "the protocol's messages");
    public static final Key<Boolean> IS_SENDER =
            Key.ofBoolean("IsSender", false, "The node reads sources and sends packets");
    public static final Key<Boolean> IS_RECEIVER = Key.ofBoolean("IsReceiver", false, "The node builds events");
    public static final Key<String> SEND_MASK = Key.ofText("SendMask", "", "The run's senders");
    public static final Key<String> RECV_MASK = Key.ofText("RecvMask", "", "The run's builders");
    public static final Key<String> LIVE_MASK = Key.ofText("LiveMask", "", "The nodes that answer now");
    public static final Key<String> CLUSTER_MANAGER = Key.ofText("CfgClusterMgr", "", "The controller's name");
    public static final Key<String> FILE_NAME =
            Key.ofText("FileName", "", "The file that StartFile begins").file();

    public static final Key<String> NEXT_FILE = Key.ofText(
                    "NextFile", "", "The file for queued events, which is begun at DoStart or DoHalt unless another is")
            .file();

    /** Senders keep it too, for a restarted controller that finds no builder. */
    public static final Key<String> OPEN_FILE_BASE =
            Key.ofText("OpenFileBase", "", "The base of the files that the builders are to write");

    // What a worker says of itself, besides its roles, masks, address, key and file.
    public static final Key<String> STATE =
            Key.ofChoice("State", Stream.of(State.values()).map(State::name).toList(), "Its state");
    public static final Key<String> PROBLEM = Key.ofText("Problem", "", "Why its last transition or run failed");
    public static final Key<Boolean> FRESH = Key.ofBoolean("Fresh", false, "Its process has never been configured");
    public static final Key<Boolean> ENDED =
            Key.ofBoolean("Ended", false, "Its builder has come to the end of the data");
    public static final Key<String> STATUS = Key.ofText("Status", "Off", "Ready from DoEnable on");
    public static final Key<String> SEND_STATUS = Key.ofText("SendStatus", "", "The senders that it gets data from");
    public static final Key<String> RECV_STATUS = Key.ofText("RecvStatus", "", "The builders that it sends to");

    public static final Command DISCOVER = new Command(
            ControlSystem.WORKER_COMMAND,
            "For the controller: tells of this worker; with a RunKey, sets what the next DoConfigure uses",
            Stream.concat(SHARED.stream(), Stream.of(Connections.RUN_KEY, CLUSTER_MANAGER, OPEN_FILE_BASE))
                    .toList());
    public static final Command APPLY = Command.of(
            "ApplyConfigNode",
            "For the controller: says who takes part, and makes the missing connections",
            SEND_MASK,
            RECV_MASK,
            LIVE_MASK,
            Connections.PEERS);
    public static final Command START_FILE =
            Command.of("StartFile", "Writes to a new file from the next buffer on", FILE_NAME.required());
    public static final Command STOP_FILE = Command.of("StopFile", "Closes the file", NEXT_FILE);

    private Orders() {}

    public static Key<Long> poolSize(String name, long mebibytes, String content) {
        return Key.ofLong(name, mebibytes << 20, "The memory for " + content)
                .unit("bytes")
                .atLeast(1);
    }

    /** The arguments of a module whose pool has buffers of this size, and at least a few of them. */
    public static Values pool(Key<Integer> sizeKey, int size, long poolBytes) {
        return Values.of(sizeKey, size).with(Key.ofInt("NumBuffers", 0, ""), buffers(size, poolBytes));
    }

    public static int buffers(int size, long poolBytes) {
        return (int) Math.max(4, Math.min(1 << 16, poolBytes / size));
    }
}
