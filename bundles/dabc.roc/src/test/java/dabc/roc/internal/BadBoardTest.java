package dabc.roc.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dabc.core.control.Node;
import dabc.core.control.State;
import dabc.core.control.Transition;
import dabc.roc.internal.format.Firmware;
import dabc.roc.internal.format.Protocol;
import dabc.roc.internal.sim.SimulatedRoc;
import dabc.roc.internal.sim.SimulatorOptions;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class BadBoardTest extends ReadoutFixture {
    private void assertThatConfiguringFails(String message) {
        assertThatThrownBy(() -> node.perform(Transition.CONFIGURE)).hasMessageContaining(message);
        assertThat(node.state()).isEqualTo(State.FAILURE);
    }

    @Test
    void anAbsentBoardIsAskedAgainWithTheSameIdAndThenNamed() throws Exception {
        try (DatagramSocket deaf = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
            String address = "127.0.0.1:" + deaf.getLocalPort();
            open(Map.of("RocIp0", address));
            assertThatConfiguringFails("Board 0 at " + address + " does not answer");

            DatagramPacket packet = new DatagramPacket(new byte[100], 100);
            for (int i = 0; i < 14; i++) {
                deaf.receive(packet);
                assertThat(HexFormat.of().formatHex(packet.getData(), 0, packet.getLength()))
                        .isEqualTo("70000000319ac3a3" + (i < 8 ? "000000010000030a" : "000000020010030a")
                                + "000000000000");
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void aBoardInUseIsNamedAndItsMasterIsNotDisturbed(Firmware firmware) throws Exception {
        addBoard(board -> board.firmware = firmware);
        run(Map.of());
        Node master = node;
        open(Map.of());
        assertThatConfiguringFails("Board 0 at " + boards.get(0).address() + " is in use");
        node.perform(Transition.HALT);

        awaitMoreEvents(10);
        master.perform(Transition.HALT);
        assertThatTheFileHoldsWhatWasSent();
        node.perform(Transition.CONFIGURE);
    }

    @Test
    void unknownFirmwareIsNamedUnlessTheSetupChoosesAMap() throws Exception {
        addBoard(board -> board.softwareVersion = 0x0200_0301);
        open(Map.of());
        assertThatConfiguringFails("Board 0 at " + boards.get(0).address() + " has unknown firmware 2.0.3.1");
        node.perform(Transition.HALT);

        run(Map.of("RocFirmware", "1.7"));
        awaitMoreEvents(1);
    }

    @Test
    void aSilentBoardRaisesAlarmsAndLosesNothingIfItComesBack() throws Exception {
        addBoard(board -> {});
        SimulatorOptions second = addBoard(board -> {});
        run(Map.of());
        awaitMoreEvents(10);
        second.loss = 1;
        node.set("RocComb/Input1/RocTimeout", "0.5");
        String words = "Board 1 at " + boards.get(1).address() + " has fallen silent";
        until(() -> shown("RocComb/Input1/Silent").contains(words)
                && shown("Devices/ROC/Roc1Silent").contains(words));

        second.loss = 0;
        node.set("RocComb/Input1/RocTimeout", "60");
        until(() -> shown("RocComb/Input1/Silent").isEmpty()
                && shown("Devices/ROC/Roc1Silent").isEmpty());
        awaitMoreEvents(10);
        halt();
        assertThatTheFileHoldsWhatWasSent();
    }

    @Test
    void haltGivesUpOnABoardThatIsGoneAndSaysSo() throws Exception {
        SimulatorOptions options = addBoard(board -> {});
        run(Map.of());
        awaitMoreEvents(10);
        options.loss = 1;
        node.set("RocComb/Input0/RocTimeout", "0.5");
        halt();

        assertThat(count("RocComb/Input0/PacketsLost")).isPositive();
        assertThat(events("raw")).hasSize((int) count("RocComb/EventsBuilt"));
        until(() -> log.stream().anyMatch(line -> line.contains("did not send its stop message")));
    }

    @Test
    void aBoardThatWasSwitchedOffAndOnStopsTheNextRunAndWorksAfterDoConfigure() throws Exception {
        Random random = new Random();
        InetAddress address =
                InetAddress.getByName("127." + (1 + random.nextInt(250)) + "." + random.nextInt(250) + ".1");
        SimulatorOptions options = addBoard(board -> {
            board.address = address;
            board.port = Protocol.CONTROL_PORT;
        });
        run(Map.of());
        awaitMoreEvents(10);
        boards.get(0).close();
        boards.set(0, new SimulatedRoc(options));
        node.set("RocComb/Input0/RocTimeout", "0.5");
        node.perform(Transition.STOP);
        node.request(Transition.START);
        until(() -> node.problem().contains("start failed: not permitted"));

        node.perform(Transition.HALT);
        run(Map.of());
        awaitMoreEvents(10);
    }

    @Test
    void garbledAndForeignDatagramsAreCountedAndIgnored() throws Exception {
        addBoard(board -> {});
        run(Map.of());
        InetSocketAddress data = new InetSocketAddress("127.0.0.1", (int) register("0x10030B"));
        Random random = new Random(1);
        try (DatagramSocket near = new DatagramSocket(new InetSocketAddress("127.0.0.1", 0));
                DatagramSocket far = new DatagramSocket(new InetSocketAddress("127.0.0.9", 0))) {
            List<byte[]> garbled = List.of(
                    new byte[0],
                    new byte[11],
                    packet(5, 0, 18),
                    packet(5, -1, 18),
                    packet(5, 2, 18),
                    packet(5, 244, 1472),
                    packet(5, 1, 3000),
                    packet(1 << 30, 1, 18));
            for (byte[] bytes : garbled) {
                near.send(new DatagramPacket(bytes, bytes.length, data));
            }
            for (int i = 0; i < 50; i++) {
                byte[] noise = new byte[random.nextInt(1500)];
                random.nextBytes(noise);
                near.send(new DatagramPacket(noise, noise.length, data));
                far.send(new DatagramPacket(packet(i, 1, 18), 18, data));
            }
        }
        until(() -> count("RocComb/Input0/DatagramsGarbled") == 58 && count("RocComb/Input0/DatagramsForeign") == 50);
        awaitMoreEvents(30);
        halt();

        assertThatTheFileHoldsWhatWasSent();
    }

    private long register(String address) throws InterruptedException {
        return (Long) command("CmdGet", Map.of("Addr", address)).asMap().get("RegisterValue");
    }

    private static byte[] packet(int id, int messages, int bytes) {
        return ByteBuffer.allocate(bytes).putInt(id).putInt(0).putInt(messages).array();
    }
}
