package dabc.roc.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dabc.core.Values;
import dabc.roc.internal.format.Firmware;
import dabc.roc.internal.format.Messages;
import dabc.roc.internal.sim.SimulatorOptions;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The registers that are more than a word to store, on the simulator. */
class RegisterTest extends ReadoutFixture {
    private final List<String> boardLog = new CopyOnWriteArrayList<>();

    @ParameterizedTest
    @CsvSource({"V1_7, 0x100200 0x100201 0x100302 0x100322", "V1_6, 0x300 0x301 0x302 0x322 0x4010 0x4011"})
    void aSlowWriteIsNotRepeatedQuickly(Firmware firmware, String addresses) throws Exception {
        addBoard(board -> {
            board.firmware = firmware;
            board.slowWriteMs = 100;
            board.log = boardLog::add;
        });
        run(Map.of());
        String[] all = addresses.split(" ", -1);
        long before = count("Devices/ROC/Roc0Repeats");
        for (String address : all) {
            command("CmdPut", Map.of("Addr", address, "Value", 1));
        }
        assertThat(boardLog).filteredOn("Busy for 100 ms"::equals).hasSize(all.length);
        // Each would be repeated four times. On a loaded machine a sign of life may be too.
        assertThat(count("Devices/ROC/Roc0Repeats") - before).isLessThan(4L * all.length);
    }

    @Test
    void aSlowWriteMayOutlastTheUsualTimeoutAndAHaltMeanwhileLosesNothing() throws Exception {
        SimulatorOptions options = addBoard(board -> board.log = boardLog::add);
        options.slowWriteMs = 3500;
        run(Map.of("RocTimeout", 2));
        awaitMoreEvents(10);
        CompletableFuture<Values> write = node.item("Devices/ROC")
                .orElseThrow()
                .submit("CmdPut", Values.from(Map.of("Addr", "0x100201", "Value", 1)));
        until(() -> boardLog.contains("Busy for 3500 ms"));
        halt();
        assertThat(write.join()).isEqualTo(Values.NONE);
        assertThatTheFileHoldsWhatWasSent();
    }

    @ParameterizedTest
    @CsvSource({"2500, 1", "0, 0"})
    void aPulseDelayCountsFromAResetOfTheNxyters(int delay, int resets) throws Exception {
        addBoard(board -> board.log = boardLog::add);
        run(Map.of());
        command("StartRocPulser", Map.of("PulseResetDelay", delay, "PulseNumber", 3));
        until(() -> sent(0).stream()
                        .filter(message ->
                                Messages.type(message) == Messages.AUX && Messages.bits(message, 41, 35) == 1)
                        .count()
                == 3);
        assertThat(boardLog).filteredOn("The nXYTERs were reset"::equals).hasSize(resets);
        assertThat(command("CmdGet", Map.of("Addr", "0x5C")).asMap()).containsEntry("RegisterValue", 1L - resets);
        assertThat(command("CmdGet", Map.of("Addr", "0x50")).asMap())
                .containsEntry("RegisterValue", resets * (delay - 1L));
    }
}
