package dabc.itests.verbs;

import static dabc.core.control.Transition.ENABLE;
import static dabc.core.control.Transition.HALT;
import static dabc.core.control.Transition.START;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dabc.core.control.State;
import dabc.itests.verbs.probe.InProbe;
import java.io.IOException;
import org.junit.jupiter.api.Test;

@InProbe(InProbe.Place.GUEST)
class VerbsBadInputTest extends Pair {
    private static void limitLockedMemory(String bytes) throws IOException, InterruptedException {
        tool("prlimit", "--pid", Long.toString(ProcessHandle.current().pid()), "--memlock=" + bytes + ":");
    }

    private void limitLockedMemoryTo1Mib() throws IOException, InterruptedException {
        awaitNoRdmaObjects();
        own(() -> limitLockedMemory("unlimited"));
        limitLockedMemory("1048576");
    }

    private void assertRefused(String key, Object value, String... parts) throws InterruptedException {
        Object usual = settings.put(key, value);
        assertThatThrownBy(() -> configureReceiver(new Flow(1))).hasMessageContainingAll(parts);
        receiver.perform(HALT);
        settings.compute(key, (name, wrong) -> usual);
    }

    @Test
    void aLockedMemoryLimitBelowTheReceiveBuffersFailsDoConfigure() throws Exception {
        limitLockedMemoryTo1Mib();
        assertRefused("ReceiveBuffers", 508, "cannot register 2048 KiB", "limit is 1024 KiB", "ulimit -l");
        assertThat(dabc("verbs")).contains("Locked-memory limit: 1024 KiB", "LimitMEMLOCK");
        awaitNoRdmaObjects();
    }

    @Test
    void oneBelowTheSendersPoolStopsTheRunAndLosesNothing() throws Exception {
        limitLockedMemoryTo1Mib();
        Flow flow = configure(new Flow(100, 3000, 1, 512));
        receiver.perform(ENABLE, START);
        sender.perform(ENABLE, START);
        patiently().until(() -> sender.state() == State.READY);
        assertThat(sender.problem()).contains("cannot register 2048 KiB", "limit is 1024 KiB", "ulimit -l");
        limitLockedMemory("unlimited");
        sender.perform(START);
        patiently().until(() -> receiver.state() == State.READY);
        assertThat(flow.sink.received).isEqualTo(100);
    }

    @Test
    void aChoiceThatCannotBeMetIsNamed() throws Exception {
        awaitNoRdmaObjects();
        String present = "rxe0:1 (ACTIVE, " + SoftRoce.ADDRESS + ")";
        assertRefused("VerbsDevice", "mlx5_0", "VerbsDevice is \"mlx5_0\"", present);
        assertRefused("VerbsAddress", "127.0.0.1", "VerbsAddress is \"127.0.0.1\"", present);
        assertRefused("VerbsProvider", "disni", "stock provider", "install libdisni", "--add-exports");
    }

    @Test
    void deviceAddressAndPortCanBeChosenAndABusyPortIsNamed() throws Exception {
        settings.put("VerbsDevice", "rxe0:1");
        settings.put("VerbsAddress", SoftRoce.ADDRESS);
        settings.put("VerbsPort", 7400);
        Flow flow = new Flow(1);
        configureSender(flow);
        assertThat(read(sender, "Devices/Net/Address")).isEqualTo(SoftRoce.ADDRESS + ":7400");
        assertRefused("VerbsPort", 7400, "Address already in use", "VerbsPort 7400 is free");
        sender.set("halttime", "0.5");
    }

    @Test
    void anotherRdmaProgramIsTurnedAwayAndDoesNotDisturbTheData() throws Exception {
        Flow flow = configure(new Flow(Flow.ENDLESS));
        flow.sink.takeUpTo(50);
        all(ENABLE, START);
        until(() -> flow.sink.received == 50);
        String port = read(receiver, "Devices/Net/Address").split(":")[1];
        Process stranger = new ProcessBuilder("rping", "-c", "-C", "1", "-a", SoftRoce.ADDRESS, "-p", port).start();
        own(stranger::destroyForcibly);
        until(() -> warnings.stream().anyMatch(line -> line.contains("does not speak DABC's connection protocol")));
        stranger.destroyForcibly().waitFor();
        assertThat(count(receiver, "Devices/Net/Strangers")).isEqualTo(1);
        flow.sink.takeUpTo(Flow.ENDLESS);
        until(() -> flow.sink.received > 100);
        assertThat(count(receiver, "Sink/Input/Breaks")).isZero();
        all(HALT);
        assertThat(flow.sink.received).isEqualTo(flow.source.made);
    }
}
