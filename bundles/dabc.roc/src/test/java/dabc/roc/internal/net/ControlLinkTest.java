package dabc.roc.internal.net;

import static org.assertj.core.api.Assertions.assertThat;

import dabc.core.Counter;
import dabc.roc.internal.format.Protocol;
import dabc.roc.internal.format.Protocol.Control;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ControlLinkTest {
    private static ByteBuffer datagram(byte tag, int id, int address, String data) {
        return ByteBuffer.allocate(Control.BYTES + 32)
                .put(Control.TAG, tag)
                .putInt(Control.PASSWORD, Protocol.PASSWORD)
                .putInt(Control.ID, id)
                .putInt(Control.ADDRESS, address)
                .put(Control.BYTES, data.getBytes(StandardCharsets.US_ASCII));
    }

    @ParameterizedTest
    @ValueSource(ints = {0x10_0000, 0})
    void onlyTheTextAmongTheConsolePacketsIsLogged(int base) throws IOException {
        List<String> console = new ArrayList<>();
        Counter ignored = new Counter("Ignored", "", "");
        try (DatagramChannel board = DatagramChannel.open().bind(new InetSocketAddress("127.0.0.1", 0));
                DatagramChannel host = DatagramChannel.open().bind(new InetSocketAddress("127.0.0.1", 0))) {
            host.configureBlocking(false);
            board.connect(host.getLocalAddress());
            // Statistics whose bytes happen to be letters.
            board.write(datagram(Control.CONSOLE, 0, base + 0x328, "ABCD"));
            board.write(datagram(Control.CONSOLE, 0, base + 0x329, "SD card found\r\n"));
            board.write(datagram(Control.CONSOLE, 0, base + 0x777, "EFGH"));
            board.write(datagram(Control.PEEK, 1, 0, ""));
            InetSocketAddress address = (InetSocketAddress) board.getLocalAddress();
            try (ControlLink link =
                    new ControlLink(host, address, new Counter("Repeats", "", ""), ignored, console::add)) {
                assertThat(link.peek(0, Duration.ofMinutes(1)).isOk()).isTrue();
            }
        }
        assertThat(console).containsExactly("SD card found");
        assertThat(ignored.get()).isEqualTo(1);
    }
}
