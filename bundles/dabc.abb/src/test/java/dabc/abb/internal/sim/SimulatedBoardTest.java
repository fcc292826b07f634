package dabc.abb.internal.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The simulator is only worth something if it refuses what is wrong. */
class SimulatedBoardTest {
    private static final int CHANNEL = 0x2C;
    private static final int STATUS = 0x4C;

    private final Bus bus = new Bus();
    private final List<String> refusals = new ArrayList<>();
    private final List<Integer> interrupts = new ArrayList<>();
    private final SimulatedBoard board =
            new SimulatedBoard(bus, new SimulatedKernel.Faults(), Runnable::run, interrupts::add, refusals::add);
    private final long data;
    private final long table;
    private final int[][] chain;

    SimulatedBoardTest() throws IOException {
        data = bus.pinned(bus.pin(ByteBuffer.allocate(4096), 0)).pages().get(0).address();
        table = bus.pinned(bus.pin(ByteBuffer.allocate(4096), 0)).pages().get(0).address();
        int high = (int) (data >>> 32);
        int low = (int) data;
        chain = new int[][] {
            {0, 0x8000, high, low, high, (int) table + 64, 8, 0x02110000},
            {0, 0, high, low + 8, high, (int) table + 128, 8, 0x02010000},
            {0, 0, high, low + 16, high, (int) table + 192, 8, 0x00010000},
            {0, 0, high, low + 24, 0, 0, 8, 0x03010000}
        };
    }

    private void launch(boolean reset, int firstWord) {
        for (int i = 0; i < chain.length; i++) {
            bus.at(table + 64 * i, 32).asIntBuffer().put(chain[i]);
        }
        if (reset) {
            board.write(CHANNEL + 28, 0x0201000A);
        }
        for (int word = firstWord; word < 8; word++) {
            board.write(CHANNEL + 4 * word, chain[0][word]);
        }
    }

    @Test
    void aRightChainMovesTheDataAndInterruptsOnce() {
        board.write(0x10, 3);
        launch(true, 0);

        assertThat(refusals).isEmpty();
        assertThat(board.read(STATUS)).isEqualTo(1);
        assertThat(bus.at(data + 28, 8).getLong()).isEqualTo(0x2000);
        assertThat(interrupts).containsExactly(1);
        assertThat(board.read(0x10)).isZero();
    }

    @ParameterizedTest
    @CsvSource({
        "0, 7, 0x02010000, descriptor 0 has a wrong control word",
        "1, 7, 0x00010000, descriptor 1 has a wrong control word",
        "2, 7, 0x02010000, descriptor 2 has a wrong control word",
        "3, 7, 0x02010000, descriptor 3 has a wrong control word",
        "0, 1, 0x100000, descriptor 0 has a wrong board address",
        "1, 1, 4, descriptor 1 has a wrong board address",
        "2, 2, 0, descriptor 2 has a wrong host address",
        "1, 4, 1, descriptor 1 has a wrong next address",
        "3, 6, 6, descriptor 3 has a wrong length",
        "3, 6, 4096, descriptor 3 has a wrong host address"
    })
    void aWrongDescriptorIsAnError(int descriptor, int word, int value, String reason) {
        chain[descriptor][word] = value;
        launch(true, 0);

        assertThat(board.read(STATUS)).isEqualTo(3);
        assertThat(refusals).singleElement().asString().startsWith(reason);
    }

    @Test
    void registersInTheWrongOrderAreAnError() {
        launch(false, 7);
        launch(true, 1);

        assertThat(board.read(STATUS)).isEqualTo(3);
        assertThat(refusals).containsExactly("the channel was not reset", "the control word was not written last");
    }

    @Test
    void theDriverRefusesWrongCalls() {
        SimulatedKernel kernel = new SimulatedKernel(refusals::add);

        assertThatThrownBy(() -> kernel.mmap(0, 0x10000)).hasMessageContaining("no BAR was selected");
        assertThatThrownBy(() -> kernel.ioctl(0, 0xC01870A5L, ByteBuffer.allocateDirect(24)))
                .hasMessageContaining("unknown request");
        assertThatThrownBy(() -> kernel.ioctl(0, 0xC00870A5L, ByteBuffer.allocateDirect(24)))
                .hasMessage("Bad address");
    }
}
