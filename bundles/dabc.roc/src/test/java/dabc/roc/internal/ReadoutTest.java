package dabc.roc.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dabc.core.control.State;
import dabc.core.control.Transition;
import dabc.roc.Events;
import dabc.roc.internal.format.Firmware;
import dabc.roc.internal.format.Messages;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReadoutTest extends ReadoutFixture {
    @Test
    void overABadNetworkAndAcrossStopsNothingIsLost() throws Exception {
        for (Firmware firmware : List.of(Firmware.V1_7, Firmware.V1_6, Firmware.V1_7)) {
            addBoard(board -> {
                board.firmware = firmware;
                board.loss = 0.05;
                board.duplication = 0.05;
                board.reordering = 0.05;
            });
        }
        run(Map.of("NumBuffers", 1));
        awaitMoreEvents(100);
        node.perform(Transition.STOP, Transition.START);
        until(() -> IntStream.range(0, 3).allMatch(board -> systemMessages(board, Messages.START) == 2));
        awaitMoreEvents(100);
        node.perform(Transition.STOP);
        halt();

        assertThatTheFileHoldsWhatWasSent();
        assertThat(systemMessages(1, Messages.STOP)).isEqualTo(2);
        assertThat(count("RocComb/Input1/PacketsResent")).isPositive();
        assertThat(count("RocComb/Input1/PacketsDuplicate")).isPositive();
    }

    private long systemMessages(int board, int subtype) {
        return sent(board).stream()
                .filter(message -> Messages.isSystem(message, subtype))
                .count();
    }

    @Test
    void calibratingTheRawFileGivesTheSameEventsAsCalibratingLive() throws Exception {
        // The sync numbers wrap every 2^38 ns; this puts that about a second ahead.
        long shiftNs = Math.floorMod(-(System.currentTimeMillis() + 1000) * 1_000_000, 1L << 38);
        for (int drift : List.of(0, 120, -4000)) {
            addBoard(board -> {
                board.driftPpm = drift;
                board.clockShiftNs = shiftNs;
            });
        }
        run(Map.of("DoCalibr", "unset", "CalibrFile", folder.resolve("live.lmd")));
        until(() -> count("RocCalibr/EventsCalibrated") > 350);
        halt();
        assertThatTheFileHoldsWhatWasSent();
        assertThat(count("RocCalibr/EventsRejected")).isEqualTo(count("RocComb/EventsIncomplete"));

        run(Map.of("DoCalibr", 2, "RawFile", folder.resolve("raw*.lmd"), "CalibrFile", folder.resolve("again.lmd")));
        until(() -> node.state() == State.READY);
        halt();

        assertThat(events("again")).hasSizeGreaterThan(350).isEqualTo(events("live"));
    }

    @Test
    void oneBoardCanBeStoppedAndStartedInMidRun() throws Exception {
        addBoard(board -> {});
        run(Map.of());
        awaitMoreEvents(5);
        command("StopRocDaq", Map.of());
        until(() -> systemMessages(0, Messages.STOP) == 1);
        command("StartRocDaq", Map.of("BoardIdNumber", 0));
        until(() -> systemMessages(0, Messages.START) == 2);
        awaitMoreEvents(50);
        halt();

        assertThatTheFileHoldsWhatWasSent();
    }

    @ParameterizedTest
    @CsvSource({"V1_6, 0x31, 0x304, 500", "V1_7, 0x54, 0x100304, 499"})
    void registersAndThePulserWorkInBothMaps(Firmware firmware, String pulseLength, String start, long length)
            throws Exception {
        addBoard(board -> board.firmware = firmware);
        run(Map.of());
        command("WriteRocRegister", Map.of("RegisterAddress", pulseLength, "RegisterValue", "0xFFFFFFFE"));
        assertThat(command("CmdGet", Map.of("Addr", pulseLength)).asMap()).containsEntry("RegisterValue", 0xFFFFFFFEL);

        command("StartRocPulser", Map.of("PulseNumber", 7));
        until(() -> sent(0).stream()
                        .filter(message ->
                                Messages.type(message) == Messages.AUX && Messages.bits(message, 41, 35) == 1)
                        .count()
                == 7);
        command("StopRocPulser", Map.of());
        assertThat(command("ReadRocRegister", Map.of("RegisterAddress", pulseLength))
                        .asMap())
                .containsEntry("RegisterValue", length);

        assertThatThrownBy(() -> command("ReadRocRegister", Map.of("RegisterAddress", "0x777")))
                .hasMessageContaining("reading register 0x777 failed: bad address");
        assertThatThrownBy(() -> command("CmdPut", Map.of("Addr", start, "Value", 1)))
                .hasMessageContaining("use StartRocDaq");
        assertThatThrownBy(() -> command("StopRocDaq", Map.of("BoardIdNumber", 1)))
                .hasMessageContaining("there is no board 1");
        halt();
    }

    @Test
    void aPacketLostForGoodIsMarkedInItsPlaceAndCounted() throws Exception {
        addBoard(board -> board.lostForGood = id -> id == 20);
        run(Map.of());
        until(() -> count("RocComb/Input0/PacketsLost") == 1);
        awaitMoreEvents(20);
        assertThat(shown("RocComb/Input0/DataLost"))
                .contains("Board 0 at " + boards.get(0).address());
        halt();

        List<Long> kept = Events.streamOf(events("raw"), 0);
        int mark = kept.indexOf(Messages.system(0, Messages.PACKET_LOST, 20));
        List<Long> sent = sent(0);
        List<Long> fromFirstSync = sent.subList(sent.indexOf(kept.get(0)), sent.size());
        assertThat(kept.subList(0, mark)).isEqualTo(fromFirstSync.subList(0, mark));
        assertThat(kept.subList(mark + 1, kept.size())).isEqualTo(fromFirstSync.subList(mark + 243, kept.size() + 242));
    }

    @ParameterizedTest
    @CsvSource({"unset, true", "transport, true", "'', false", "None, false", "Steam, false"})
    void anEmptyOrUnknownKindMeansNoServer(String kind, boolean served) throws Exception {
        addBoard(board -> {});
        open(Map.of("MbsServerKind", kind));
        node.perform(Transition.CONFIGURE);

        assertThat(node.parameter("RocComb/Output0/ListeningPort").isPresent()).isEqualTo(served);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "1 | CalibrFile | run.root | CalibrFile is run.root, but ROOT files are not supported",
                "2 | RawFile | unset | RawFile names no files",
                "0 | NumRocs | 2 | NumRocs is 2, but RocIp1 names no board",
                "0 | RocIp0 | 127.0.0.1:x | the port is \"x\""
            })
    void aSetupThatCannotWorkIsRefusedAtItsLine(int mode, String name, String value, String message) throws Exception {
        addBoard(board -> {});
        open(Map.of("DoCalibr", mode, name, value));

        assertThatThrownBy(() -> node.perform(Transition.CONFIGURE))
                .hasMessageContaining("setup.xml:")
                .hasMessageContaining(message);
        assertThat(Files.exists(folder.resolve("raw_0000.lmd"))).isFalse();
    }
}
