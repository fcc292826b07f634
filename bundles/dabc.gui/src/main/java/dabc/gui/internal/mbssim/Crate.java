package dabc.gui.internal.mbssim;

import dabc.core.Assembly;
import dabc.core.DabcException;
import dabc.core.Parameter;
import dabc.core.Values;
import dabc.core.control.Node;
import dabc.mbs.Mbs;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** One simulated MBS node: its tasks and figures, and its part of the data path. On the simulator's thread. */
final class Crate {
    private static final double NS_PER_S = 1e9;
    private static final double BYTES_PER_MB = 1e6;

    final String name;
    final int index;
    final Options options;

    /** Those beyond dispatcher, message logger and prompter. */
    final Set<String> tasks = new LinkedHashSet<>();

    private final Node data;
    private final TriggerBus bus;
    private Readout readout;
    private int transportPort;
    private int streamPort;
    private String setup = "";
    private volatile boolean dabcMode;
    private boolean fileOpen;
    private double fileLimitMb;
    private long eventsBeforeFile;

    private long sampledAtNs = System.nanoTime();
    private long[] counts = new long[Readout.TRIGGER_TYPES];
    private final double[] rates = new double[Readout.TRIGGER_TYPES];
    private long streamed;
    private double streamRate;

    Crate(int index, Options options, Node data, TriggerBus bus) {
        Options.Place place = options.nodes().get(index);
        this.index = index;
        this.options = options;
        this.data = data;
        this.bus = bus;
        name = place.name();
        transportPort = place.transportPort();
        streamPort = place.streamPort();
        readout = new Readout(bus, index, options.payloadBytes());
    }

    private String module() {
        return "Readout" + index;
    }

    /** Begins anew, on the ports that it had. */
    void assemble(Assembly assembly) {
        readout = new Readout(bus, index, options.payloadBytes());
        assembly.addModule(readout, module(), Values.NONE);
        assembly.attach(module() + "/Transport", Mbs.SERVER, server("Transport", transportPort));
        assembly.attach(module() + "/Stream", Mbs.SERVER, server("Stream", streamPort));
        dabcMode = false;
        fileOpen = false;
        setup = "";
        counts = new long[Readout.TRIGGER_TYPES];
        streamed = 0;
    }

    private Values server(String kind, int port) {
        return Values.of(Mbs.SERVER_KIND, kind).with(Mbs.SERVER_PORT, port).with(Mbs.SERVER_ADDRESS, options.address());
    }

    /** On its own, MBS does not wait for a transport client; set to DABC, it does. */
    void assembled() {
        transportPort = (int) number("Transport/ListeningPort");
        streamPort = (int) number("Stream/ListeningPort");
        Parameter clients = data.parameter(module() + "/Transport/Clients").orElseThrow();
        readout.feedTransportWhile(() -> dabcMode || !clients.read().text().equals("0"));
    }

    private String text(String parameter) {
        return data.parameter(module() + "/" + parameter)
                .map(found -> found.read().text())
                .orElse("");
    }

    private long number(String parameter) {
        String text = text(parameter);
        return text.isEmpty() ? 0 : Long.parseLong(text);
    }

    Options.Place place() {
        return new Options.Place(name, transportPort, streamPort);
    }

    /** Takes the counts, and the rates since the last time. */
    void sample() {
        long nowNs = System.nanoTime();
        double seconds = (nowNs - sampledAtNs) / NS_PER_S;
        long[] latest = readout.triggerCounts();
        for (int type = 0; type < rates.length; type++) {
            rates[type] = (latest[type] - counts[type]) / seconds;
        }
        long served = number("Stream/EventsServed");
        streamRate = (served - streamed) / seconds;
        streamed = served;
        counts = latest;
        sampledAtNs = nowNs;
    }

    /** Type 0 is all. */
    long triggers(int type) {
        return readout.triggerCounts()[type];
    }

    double triggerRate(int type) {
        return rates[type];
    }

    double megabytes() {
        return megabytesOf((double) triggers(0));
    }

    double megabytesOf(double events) {
        return events * options.eventBytes() / BYTES_PER_MB;
    }

    long buffers() {
        return number("Stream/BuffersSent");
    }

    double streamMegabytes() {
        return megabytesOf((double) streamed);
    }

    double streamRate() {
        return streamRate;
    }

    double streamsFull() {
        return bus.fill(index);
    }

    boolean isRunning() {
        return bus.isRunning();
    }

    String taskList() {
        List<String> all = new ArrayList<>(List.of("Dispatch", "Msg_log"));
        all.addAll(options.prompter() && index == 0 ? List.of("Prompt") : List.of());
        all.addAll(tasks);
        // The 2009 GUI looks for a name with the blank behind it.
        return String.join(" ", all) + " ";
    }

    String setup() {
        return setup;
    }

    void loadSetup(String file) {
        setup = file;
    }

    void setDabcMode(boolean wanted) {
        dabcMode = wanted;
    }

    String runMode() {
        boolean client = number("Transport/Clients") > 0;
        if (dabcMode) {
            return client ? "DABC connected" : "MBS to DABC";
        }
        return client ? "Transport client" : "MBS standalone";
    }

    void openFile(String file, double limitMb) throws InterruptedException {
        if (fileOpen) {
            throw new DabcException(fileName() + " is open; close it first");
        }
        Values values = Values.of(
                        Mbs.FILE_NAME, options.directory().resolve(file).toString())
                .with(Mbs.FILE_SIZE_LIMIT, limitMb);
        data.execute(module(), Readout.OPEN_FILE, values);
        fileOpen = true;
        fileLimitMb = limitMb;
        eventsBeforeFile = triggers(0);
    }

    void closeFile() throws InterruptedException {
        fileOpen = false;
        data.execute(module(), Readout.CLOSE_FILE, Values.NONE);
    }

    boolean isFileOpen() {
        return fileOpen;
    }

    /** Without the directory; empty while none is open. */
    String fileName() {
        return fileOpen ? text("File/CurrentFile").replaceFirst(".*/", "") : "";
    }

    double fileMegabytes() {
        double all = fileOpen ? megabytesOf((double) (triggers(0) - eventsBeforeFile)) : 0;
        return fileLimitMb > 0 ? all % fileLimitMb : all;
    }

    double fileFilled() {
        return fileLimitMb > 0 ? 100 * fileMegabytes() / fileLimitMb : 0;
    }
}
