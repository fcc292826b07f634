package dabc.roc.internal.net;

import dabc.core.Command;
import dabc.core.DabcException;
import dabc.core.DabcName;
import dabc.core.Device;
import dabc.core.Key;
import dabc.core.Part;
import dabc.core.Setting;
import dabc.core.Transport;
import dabc.core.Values;
import dabc.roc.internal.format.Firmware;
import dabc.roc.internal.format.Messages;
import dabc.roc.internal.format.Protocol;
import dabc.roc.internal.format.Register;
import java.io.Closeable;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ServiceScope;

/** The ROC boards of a node: their logins, their registers and the transports that read them. */
@Component(service = Part.class, scope = ServiceScope.PROTOTYPE)
@DabcName(RocDevice.NAME)
public final class RocDevice extends Device {
    public static final String NAME = "roc::Device";

    public static final Key<Integer> NUM_ROCS =
            Key.ofInt("NumRocs", 3, "How many boards there are").range(1, Messages.ROCS);
    public static final Key<Integer> BOARD =
            Key.ofInt("BoardIdNumber", 0, "The board: the n of its RocIp<n>").range(0, Messages.ROCS - 1);

    private static final Key<Long> ADDRESS = word("RegisterAddress", "Addr", "The address in the board's firmware");
    private static final Key<Long> VALUE = word("RegisterValue", "Value", "The register's content");
    private static final Key<Integer> PULSE_DELAY = pulse(
                    "PulseResetDelay",
                    100,
                    "4 ns",
                    "The delay after a reset of the nXYTERs; 0 starts at once, without one")
            .range(0, 1 << 30);
    private static final Key<Integer> PULSE_LENGTH = pulse("PulseLength", 500, "4 ns", "The length of a pulse");
    private static final Key<Integer> PULSE_NUMBER = pulse("PulseNumber", 10, "", "How many pulses");
    private static final Key<Integer> PORT = Key.ofInt("the port", 0, "").range(1, 0xFFFF);

    /** Writing these behind the transport's back would lose data. */
    private static final Set<Register> SESSION = EnumSet.of(
            Register.LOGIN,
            Register.LOGOUT,
            Register.MASTER_DATA_PORT,
            Register.START,
            Register.STOP,
            Register.SUSPEND);

    private final Setting<Integer> count = setting(NUM_ROCS);
    private final Setting<String> firmware = setting(Key.ofChoice(
            "RocFirmware", List.of("Auto", "1.6", "1.7"), "The register map; by default each board is asked"));
    private final Setting<Integer> flushTimer =
            setting(Key.ofInt("RocFlushTimer", 100, "When a board sends a packet that is not full; 0 leaves its timer")
                    .unit("ms")
                    .range(0, 1000));
    private final List<Setting<String>> hosts = new ArrayList<>();
    private final List<Board.Meters> meters = new ArrayList<>();
    private final List<Board> boards = new CopyOnWriteArrayList<>();
    private final Map<Integer, String> readers = new HashMap<>();

    public static Key<String> hostKey(int board) {
        return Key.ofText("RocIp" + board, "", "The board's host, with :port if its control port is not 13132");
    }

    private static Key<Long> word(String name, String alias, String meaning) {
        return Key.ofLong(name, 0, meaning).alias(alias).range(0, 0xFFFF_FFFFL).required();
    }

    private static Key<Integer> pulse(String name, int usual, String unit, String meaning) {
        return Key.ofInt(name, usual, meaning).unit(unit).range(1, 1 << 30);
    }

    @Override
    public void configure() {
        offerCommands();
        for (int i = 0; i < count.get(); i++) {
            Setting<String> host = setting(hostKey(i));
            if (host.get().isEmpty()) {
                throw host.problem("NumRocs is " + count.get() + ", but " + host.name() + " names no board");
            }
            for (Setting<String> earlier : hosts) {
                if (earlier.get().equalsIgnoreCase(host.get())) {
                    throw host.problem(earlier.name() + " and " + host.name() + " both name " + host.get());
                }
            }
            hosts.add(host);
            meters.add(new Board.Meters(
                    counter("Roc" + i + "Repeats", "requests", "Peeks and pokes that had to be sent again"),
                    counter("Roc" + i + "Ignored", "datagrams", "Garbled or foreign datagrams on the control socket"),
                    alarm("Roc" + i + "Silent", "The board does not answer")));
        }
    }

    private void offerCommands() {
        action(Command.of("StartRocDaq", "Lets a board take data again", BOARD), (board, all) -> board.setWanted(true));
        for (String name : List.of("StopRocDaq", "SuspendDaq")) {
            action(
                    Command.of(name, "Ends a board's data taking, and reads what it still holds", BOARD),
                    (board, all) -> board.setWanted(false));
        }
        for (String name : List.of("WriteRocRegister", "CmdPut")) {
            action(Command.of(name, "Writes a register", BOARD, ADDRESS, VALUE), RocDevice::write);
        }
        for (String name : List.of("ReadRocRegister", "CmdGet")) {
            command(Command.of(name, "Reads a register", BOARD, ADDRESS), this::read);
        }
        action(
                Command.of("StartRocPulser", "Sends test pulses", BOARD, PULSE_DELAY, PULSE_LENGTH, PULSE_NUMBER),
                RocDevice::startPulser);
        action(Command.of("StopRocPulser", "Ends the test pulses", BOARD), (board, all) -> {
            boolean old = board.firmware() == Firmware.V1_6;
            board.write(old ? Register.PULSE_RESET : Register.PULSE_START, old ? 1 : 0);
        });
    }

    private interface Action {
        void run(Board board, Values arguments) throws IOException;
    }

    private void action(Command command, Action action) {
        command(command, arguments -> {
            action.run(board(arguments.get(BOARD)), arguments);
            return Values.NONE;
        });
    }

    private static void write(Board board, Values arguments) throws IOException {
        int address = arguments.get(ADDRESS).intValue();
        Register.at(address, board.firmware()).filter(SESSION::contains).ifPresent(register -> {
            throw new DabcException(
                    "the " + register.label() + " register is the readout's own; use StartRocDaq and StopRocDaq");
        });
        board.write(address, arguments.get(VALUE).intValue());
    }

    private Values read(Values arguments) throws IOException {
        Board board = board(arguments.get(BOARD));
        long value = Integer.toUnsignedLong(board.read(arguments.get(ADDRESS).intValue()));
        log().info(String.format("%s: register 0x%X holds 0x%X", board.label(), arguments.get(ADDRESS), value));
        return Values.of(VALUE, value);
    }

    private static void startPulser(Board board, Values arguments) throws IOException {
        // Firmware 1.7 counts times from 0, and edges in place of pulses.
        int newer = board.firmware() == Firmware.V1_7 ? 1 : 0;
        int delay = arguments.get(PULSE_DELAY);
        if (delay > 0) {
            board.write(Register.PULSE_DELAY, delay - newer);
        }
        board.write(Register.PULSE_LENGTH, arguments.get(PULSE_LENGTH) - newer);
        board.write(Register.PULSE_NUMBER, arguments.get(PULSE_NUMBER) << newer);
        if (delay > 0 && board.firmware() == Firmware.V1_7) {
            // The reset starts the pulses. The start register would start them at once, whatever the delay.
            resetNxyters(board);
        } else {
            board.write(Register.PULSE_START, 1);
        }
    }

    /** The reset line is active low. The pulse on the init line then has the receivers find the chips' words again. */
    private static void resetNxyters(Board board) throws IOException {
        board.write(Register.NX_INIT, 0);
        board.write(Register.NX_RESET, 0);
        board.write(Register.NX_RESET, 1);
        board.write(Register.NX_INIT, 1);
        board.write(Register.NX_INIT, 0);
    }

    @Override
    public void open() {
        Firmware known = Stream.of(Firmware.values())
                .filter(each -> each.label().equals(firmware.get()))
                .findFirst()
                .orElse(null);
        for (Setting<String> host : hosts) {
            Board board = new Board("Board " + boards.size() + " at " + host.get(), meters.get(boards.size()), log());
            boards.add(board);
            try {
                board.connect(resolve(host.get()), known, flushTimer.get());
            } catch (IOException | DabcException e) {
                throw host.problem(DabcException.describe(e));
            }
            boards.stream()
                    .filter(other -> other != board && other.number() == board.number())
                    .forEach(other -> log().warn(other.label() + " and " + board.label() + " are both ROC "
                            + board.number() + ", so their hits cannot be told apart"));
        }
    }

    private static InetSocketAddress resolve(String text) throws IOException {
        String[] words = text.split(":", 2);
        int port = words.length == 2 ? PORT.required().parse(words[1]) : Protocol.CONTROL_PORT;
        try {
            return Stream.of(InetAddress.getAllByName(words[0]))
                    .filter(Inet4Address.class::isInstance)
                    .map(address -> new InetSocketAddress(address, port))
                    .findFirst()
                    .orElseThrow(() -> new IOException(words[0] + " has no IPv4 address"));
        } catch (UnknownHostException e) {
            throw new IOException("unknown host " + words[0], e);
        }
    }

    /** Gives a board to the one port that reads it. While the node is configured. */
    void assign(int index, String port) {
        checkIndex(index);
        String earlier = readers.putIfAbsent(index, port);
        if (earlier != null) {
            throw new DabcException("board " + index + " is read by " + earlier + " already; set BoardIdNumber");
        }
    }

    Board board(int index) {
        checkIndex(index);
        if (index >= boards.size()) {
            throw new DabcException("board " + index + " is not connected");
        }
        return boards.get(index);
    }

    private void checkIndex(int index) {
        if (index >= hosts.size()) {
            throw new DabcException("there is no board " + index + ": NumRocs is " + hosts.size());
        }
    }

    @Override
    public Transport createTransport(String port) {
        return new RocTransport(this);
    }

    @Override
    public void start() {
        boards.forEach(board -> board.setWanted(true));
    }

    /** The transports have ordered their boards to suspend. */
    @Override
    public void stop() throws InterruptedException, ExecutionException {
        CompletableFuture.allOf(boards.stream().map(Board::settled).toArray(CompletableFuture<?>[]::new))
                .get();
    }

    @Override
    public void close() throws IOException {
        closeFrom(0);
    }

    private void closeFrom(int index) throws IOException {
        if (index < boards.size()) {
            try (Closeable rest = () -> closeFrom(index + 1)) {
                boards.get(index).close();
            }
        }
    }
}
