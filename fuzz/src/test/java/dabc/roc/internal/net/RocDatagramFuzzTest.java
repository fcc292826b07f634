package dabc.roc.internal.net;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import dabc.core.Counter;
import dabc.fuzz.Fuzzing;
import dabc.roc.internal.format.Messages;
import dabc.roc.internal.format.Protocol;
import dabc.roc.internal.format.Protocol.Control;
import dabc.roc.internal.format.Protocol.Packet;
import dabc.roc.internal.format.Status;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.provider.MethodSource;

/** Datagrams from a board, on loopback to the data socket and to the control socket. */
class RocDatagramFuzzTest {
    private static final int WINDOW = 8;

    /** As many as a socket holds for certain. */
    private static final int MOST_DATAGRAMS = 40;

    private static DatagramChannel board;
    private static DatagramChannel host;

    @BeforeAll
    static void open() throws IOException {
        board = bound();
        host = bound();
    }

    private static DatagramChannel bound() throws IOException {
        DatagramChannel channel =
                DatagramChannel.open().bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
        channel.configureBlocking(false);
        return channel;
    }

    @AfterAll
    static void close() throws IOException {
        board.close();
        host.close();
    }

    static Stream<byte[]> seeds() {
        return Stream.of(
                Fuzzing.asPackets(packet(0), packet(2), packet(1), packet(1), packet(5), packet(1 << 30)),
                Fuzzing.asPackets(reply(Control.CONSOLE, 0), reply(Control.POKE, 1), reply(Control.PEEK, 7)));
    }

    private static ByteBuffer packet(int id) {
        ByteBuffer packet = ByteBuffer.allocate(Packet.MESSAGES + Messages.BYTES);
        Messages.write(packet, Packet.MESSAGES, Messages.epoch(0, id));
        return packet.putInt(Packet.ID, id).putInt(Packet.COUNT, 1);
    }

    private static ByteBuffer reply(byte tag, int id) {
        return ByteBuffer.allocate(Control.BYTES + 2)
                .put(Control.TAG, tag)
                .putInt(Control.PASSWORD, Protocol.PASSWORD)
                .putInt(Control.ID, id)
                .putInt(Control.ADDRESS, tag == Control.CONSOLE ? 0x10_0329 : 0)
                .putInt(Control.VALUE, 42)
                .put(Control.BYTES, (byte) 'a');
    }

    @MethodSource("seeds")
    @FuzzTest
    void receive(byte[] input) throws IOException {
        List<ByteBuffer> datagrams = Fuzzing.packets(input).stream()
                .limit(MOST_DATAGRAMS)
                .map(ByteBuffer::wrap)
                .toList();
        everyPacketIsCountedAndComesOutOnceInOrder(datagrams);
        onlyItsReplyAnswersARequest(datagrams);
    }

    private static void everyPacketIsCountedAndComesOutOnceInOrder(List<ByteBuffer> datagrams) throws IOException {
        DataLink.Account account = new DataLink.Account();
        DataLink link = new DataLink(host, address(board), System::nanoTime, new PacketWindow(WINDOW, 0), account);
        link.begin();
        for (int sent = 1; sent <= datagrams.size(); sent++) {
            board.send(datagrams.get(sent - 1).duplicate(), address(host));
            while (account.received.get() + account.duplicates.get() + account.garbled.get() < sent) {
                link.tick();
            }
        }

        link.window.giveUpAll();
        int id = 0;
        for (; link.window.nextBytes() > 0; id++) {
            ByteBuffer messages = ByteBuffer.allocate(link.window.nextBytes());
            link.window.deliver(messages, 0);
            if (Messages.read(messages, 0) != Messages.system(0, Messages.PACKET_LOST, id)) {
                assertThat(messages).isIn(contentsOf(id, datagrams));
            }
        }
        assertThat(account.received.get() + link.window.lost()).isEqualTo(id);
    }

    private static List<ByteBuffer> contentsOf(int id, List<ByteBuffer> datagrams) {
        return datagrams.stream()
                .filter(each -> each.limit() >= Packet.MESSAGES && each.getInt(Packet.ID) == id)
                .filter(each -> Integer.toUnsignedLong(each.getInt(Packet.COUNT)) * Messages.BYTES
                        <= each.limit() - Packet.MESSAGES)
                .map(each -> each.slice(Packet.MESSAGES, each.getInt(Packet.COUNT) * Messages.BYTES))
                .toList();
    }

    private static void onlyItsReplyAnswersARequest(List<ByteBuffer> datagrams) throws IOException {
        List<String> console = new ArrayList<>();
        Counter counter = new Counter("Any", "", "");
        ByteBuffer head = reply(Control.PEEK, 1).slice(Control.PASSWORD, 2 * Integer.BYTES);
        try (ControlLink link = new ControlLink(host, address(board), counter, counter, console::add)) {
            for (ByteBuffer datagram : datagrams) {
                if (datagram.limit() < Control.BYTES
                        || datagram.get(Control.TAG) != Control.PEEK
                        || !datagram.slice(Control.PASSWORD, head.limit()).equals(head)) {
                    board.send(datagram, address(host));
                }
            }
            board.send(reply(Control.PEEK, 1), address(host));

            assertThat(link.peek(0, Duration.ofMinutes(1))).isEqualTo(new ControlLink.Reply(Status.OK, 42));
        }
        assertThat(console).allMatch(line -> line.matches("[ -~]*"));
    }

    private static InetSocketAddress address(DatagramChannel channel) throws IOException {
        return (InetSocketAddress) channel.getLocalAddress();
    }
}
