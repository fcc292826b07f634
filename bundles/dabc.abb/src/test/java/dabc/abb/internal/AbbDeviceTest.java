package dabc.abb.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dabc.abb.internal.driver.Kernel;
import dabc.abb.internal.sim.SimulatedKernel;
import dabc.core.Buffer;
import dabc.core.DabcName;
import dabc.core.InputPort;
import dabc.core.OutputPort;
import dabc.core.Pool;
import dabc.core.Transport;
import dabc.core.Values;
import dabc.core.control.Node;
import dabc.core.control.NodeOptions;
import dabc.core.control.State;
import dabc.core.control.Transition;
import dabc.core.testing.TestNodes;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AbbDeviceTest {
    private static final int REGION = 0x2000;
    private static SimulatedKernel kernel;

    private final List<String> refusals = new CopyOnWriteArrayList<>();
    private final List<ByteBuffer> firstBuffers = new CopyOnWriteArrayList<>();
    private final Node node = TestNodes.open(
            NodeOptions.empty("Test"), List.of(Abb.class, Generic.class, ReadoutModule.class, WriterModule.class));
    private volatile long received;
    private volatile int lastSize;

    @DabcName("Abb")
    public static final class Abb extends AbbDevice {
        @Override
        Kernel kernel() {
            return kernel;
        }
    }

    @DabcName("Generic")
    public static final class Generic extends PciBoardDevice {
        @Override
        Kernel kernel() {
            return kernel;
        }
    }

    private final class Sink extends Transport {
        private final InputPort in = fromModule();
        private final boolean stamped;

        Sink(boolean stamped) {
            this.stamped = stamped;
        }

        @Override
        public void process() {
            while (in.canReceive()) {
                Buffer buffer = in.receive();
                if (stamped) {
                    assertThat(buffer.data().getLong(0)).isEqualTo(received + 1);
                    assertThat(buffer.data().getLong(8)).isEqualTo(88);
                }
                if (firstBuffers.size() < 20) {
                    firstBuffers.add(ByteBuffer.allocate(buffer.size())
                            .order(ByteOrder.LITTLE_ENDIAN)
                            .put(buffer.data())
                            .flip());
                }
                lastSize = buffer.data().limit();
                received++;
                buffer.release();
            }
        }
    }

    /** Sends one buffer of the words 7, 8, 9 and so on, which begins in the middle of its block. */
    private static final class Source extends Transport {
        private final OutputPort out = toModule();
        private final Pool pool = privatePool(1 << 20, 1);
        private final int bytes;

        Source(int bytes) {
            this.bytes = bytes;
        }

        @Override
        public void process() {
            Buffer buffer = pool.take();
            buffer.data().position(100).limit(100 + bytes);
            IntStream.range(0, bytes / 4).forEach(i -> buffer.data().putInt(100 + 4 * i, 7 + i));
            out.send(buffer);
            endOfData();
        }
    }

    @BeforeEach
    void plugIn() {
        kernel = new SimulatedKernel(refusals::add);
    }

    @AfterEach
    void nothingWasRefusedOrStaysPinned() {
        node.close();
        assertThat(refusals).isEmpty();
        assertThat(kernel.piecesPinned()).isZero();
    }

    private void read(String deviceClass, Map<String, ?> settings) throws InterruptedException {
        node.configure(assembly -> {
            assembly.createDevice(deviceClass, "Board", Values.from(settings));
            assembly.createModule("abb::ReadoutModule", "Reader", Values.from(Map.of("Standalone", 0)));
            assembly.attachDevice("Reader/Input", "Board", Values.NONE);
            assembly.attach("Reader/Output", new Sink(deviceClass.equals("Abb")), Values.NONE);
        });
        node.perform(Transition.ENABLE, Transition.START);
    }

    private void write(String deviceClass, Map<String, ?> settings, int bytes) throws InterruptedException {
        node.configure(assembly -> {
            assembly.createDevice(deviceClass, "Board", Values.from(settings));
            assembly.createModule("abb::WriterModule", "Writer", Values.from(Map.of("Standalone", 0)));
            assembly.attach("Writer/Input", new Source(bytes), Values.NONE);
            assembly.attachDevice("Writer/Output", "Board", Values.NONE);
        });
        node.perform(Transition.ENABLE, Transition.START);
        until(() -> node.state() == State.READY);
    }

    private static void until(Callable<Boolean> condition) {
        await().atMost(Duration.ofSeconds(60))
                .pollInterval(Duration.ofMillis(5))
                .until(condition);
    }

    private String shown(String path) {
        return node.parameter(path).orElseThrow().read().text();
    }

    private void haltWell() throws InterruptedException {
        assertThat(node.problem()).isEmpty();
        node.perform(Transition.HALT);
        assertThat(node.problem()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"true, 20", "true, 4096", "false, 8192", "true, 16000", "false, 400000"})
    void aReadBringsTheRegionBehindItsStamp(boolean interrupts, int bytes) throws Exception {
        read("Abb", Map.of("ABB_Interrupts", interrupts, "ABB_ReadoutLength", bytes, "ABB_ReadIncrement", true));
        until(() -> received >= 20);
        haltWell();

        assertThat(firstBuffers)
                .allSatisfy(buffer -> assertThat(words(buffer, 16))
                        .isEqualTo(
                                IntStream.range(REGION + 4, REGION + bytes / 4).toArray()));
    }

    private static int[] words(ByteBuffer buffer, int from) {
        return IntStream.range(from / 4, buffer.limit() / 4)
                .map(i -> buffer.getInt(4 * i))
                .toArray();
    }

    @Test
    void byDefaultItReads8192BytesAtAFixedAddressAndPinsThePoolOnce() throws Exception {
        read("Abb", Map.of());
        int pinnedAtStart = kernel.timesPinned();
        until(() -> received > 500);
        node.perform(Transition.STOP, Transition.START);
        long before = received;
        until(() -> received > before + 100);
        var buffersRead = node.parameter("Reader/Input/BuffersRead").orElseThrow();
        haltWell();

        assertThat(pinnedAtStart).as("200 buffers and the descriptors").isEqualTo(201);
        assertThat(kernel.timesPinned()).isEqualTo(pinnedAtStart);
        assertThat(words(firstBuffers.get(0), 16)).hasSize(2044).containsOnly(REGION);
        assertThat(buffersRead.read().text()).isEqualTo(Long.toString(received));
    }

    @ParameterizedTest
    @CsvSource({"true, 4", "false, 5000", "true, 300000"})
    void aWriteArrivesInTheRegion(boolean interrupts, int bytes) throws Exception {
        write("Abb", Map.of("ABB_Interrupts", interrupts, "ABB_ReadoutLength", 300_000), bytes);
        assertThat(shown("Writer/Output/BuffersWritten")).isEqualTo("1");
        haltWell();

        assertThat(kernel.words(REGION, bytes / 4))
                .isEqualTo(IntStream.range(7, 7 + bytes / 4).toArray());
        assertThat(kernel.words(REGION + bytes / 4, 1)).containsExactly(REGION + bytes / 4);
    }

    @Test
    void aBufferLongerThanTheRegionGoesInPieces() throws Exception {
        write("Abb", Map.of("ABB_ReadoutLength", 16), 24);
        haltWell();

        assertThat(kernel.words(REGION, 5)).containsExactly(11, 12, 9, 10, REGION + 4);
    }

    @Test
    void aBufferThatIsNotWholeWordsStopsTheRunAndIsCounted() throws Exception {
        write("Abb", Map.of(), 6);

        assertThat(node.problem()).contains("6 bytes was not written");
        assertThat(shown("Writer/Output/BuffersNotWritten")).isEqualTo("1");
    }

    @Test
    void bothDirectionsRunAtOnceAlthoughTheDriverClearsBothEnableBits() throws Exception {
        node.configure(assembly -> {
            assembly.createDevice("Abb", "Board", Values.NONE);
            assembly.createModule("abb::ReadoutModule", "Reader", Values.NONE);
            assembly.createModule("abb::WriterModule", "Writer", Values.NONE);
            assembly.attachDevice("Reader/Input", "Board", Values.NONE);
            assembly.attachDevice("Writer/Output", "Board", Values.NONE);
        });
        node.perform(Transition.ENABLE, Transition.START);
        until(() -> Long.parseLong(shown("Reader/Input/BuffersRead")) > 300
                && Long.parseLong(shown("Writer/Output/BuffersWritten")) > 300);
        var invented = node.parameter("Writer/BuffersInvented").orElseThrow();
        var written = node.parameter("Writer/Output/BuffersWritten").orElseThrow();
        haltWell();

        assertThat(written.read()).isEqualTo(invented.read());
    }

    @Test
    void theGenericDeviceCopiesWordsBothWays() throws Exception {
        write("Generic", Map.of(), 400);
        haltWell();
        read("Generic", Map.of("PCI_ReadoutLength", 400));
        until(() -> received > 0);
        haltWell();

        assertThat(words(firstBuffers.get(0), 0))
                .isEqualTo(IntStream.range(7, 107).toArray());
    }

    @Test
    void aRegionCommandTakesEffectInMidRunAndAWrongOneIsRefused() throws Exception {
        read("Abb", Map.of());
        node.execute("Devices/Board", "SetPCIReadRegion", Values.NONE);
        until(() -> lastSize == 1024);
        node.execute("Devices/Board", "SetPCIReadRegion", Values.from(Map.of("Length", 500_000)));
        until(() -> lastSize == 500_000);

        assertThatThrownBy(() ->
                        node.execute("Devices/Board", "SetPCIWriteRegion", Values.from(Map.of("Address", "0x3FFFF"))))
                .hasMessageContaining("1024 bytes at word 0x3FFFF of BAR 1 do not fit");
        assertThatThrownBy(() -> node.execute("Devices/Board", "SetPCIReadRegion", Values.from(Map.of("Length", 8))))
                .hasMessageContaining("at least 16");
        haltWell();
    }

    @Test
    void withoutInterruptsDataStillFlowsUnderAnAlarm() throws Exception {
        kernel.faults.losesInterrupts = true;
        read("Abb", Map.of());
        until(() -> received > 100);

        assertThat(shown("Reader/Input/NoInterrupts")).contains("No interrupt comes from /dev/fpga0");
        kernel.faults.losesInterrupts = false;
        until(() -> shown("Reader/Input/NoInterrupts").isEmpty());
        haltWell();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void stopAndHaltWorkWhileATransferHangs(boolean interrupts) throws Exception {
        kernel.faults.hangs = true;
        read("Abb", Map.of("ABB_Interrupts", interrupts, "ABB_Timeout", 3600));
        node.perform(Transition.STOP);

        assertThat(node.state()).isEqualTo(State.READY);
        haltWell();
        assertThat(received).isZero();
    }

    @Test
    void aWriteThatHangsStopsTheRunAndIsRepeatedAtTheNextStart() throws Exception {
        kernel.faults.hangs = true;
        write("Abb", Map.of("ABB_Timeout", 1), 8);
        assertThat(node.problem()).contains("a write to /dev/fpga0 did not end within 1.0 s");

        kernel.faults.hangs = false;
        node.perform(Transition.START);
        until(() -> shown("Writer/Output/BuffersWritten").equals("1"));
        assertThat(kernel.words(REGION, 2)).containsExactly(7, 8);
    }

    @Test
    void unknownFirmwareIsAFailureUnlessTheSetupNamesIt() throws Exception {
        kernel.faults.designId = 0x0003_0001;
        assertThatThrownBy(() -> read("Abb", Map.of()))
                .hasMessageContaining("the ABB at /dev/fpga0 has unknown firmware 0x00030001");
        assertThat(node.state()).isEqualTo(State.FAILURE);

        node.perform(Transition.HALT);
        read("Abb", Map.of("ABB_DesignId", "0x30001"));
        until(() -> received > 0);
    }

    @Test
    void anotherKindOfBoardIsAFailure() {
        kernel.faults.pciDevice = 0x0156;
        assertThatThrownBy(() -> read("Abb", Map.of("ABB_BoardNumber", 2)))
                .hasMessageContaining("/dev/fpga2 is not an ABB: its PCI id is 10dc:0156");
    }

    @Test
    void aBoardInUseIsAFailure() {
        kernel.tryLock(kernel.open("/dev/fpga0"));
        assertThatThrownBy(() -> read("Abb", Map.of())).hasMessageContaining("/dev/fpga0 is in use");
    }

    @Test
    void twoPortsCannotReadOneBoard() {
        assertThatThrownBy(() -> node.configure(assembly -> {
                    assembly.createDevice("Abb", "Board", Values.NONE);
                    for (String name : List.of("A", "B")) {
                        assembly.createModule("abb::ReadoutModule", name, Values.NONE);
                        assembly.attachDevice(name + "/Input", "Board", Values.NONE);
                    }
                }))
                .hasMessageContaining("is read by A/Input already");
    }
}
