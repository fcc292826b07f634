package dabc.itests.verbs;

import static dabc.core.control.Transition.ENABLE;
import static dabc.core.control.Transition.HALT;
import static dabc.core.control.Transition.START;
import static org.assertj.core.api.Assertions.assertThat;

import dabc.core.Values;
import dabc.core.control.Node;
import dabc.core.control.NodeOptions;
import dabc.core.control.State;
import dabc.itests.verbs.probe.InProbe;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.osgi.framework.Bundle;
import org.osgi.framework.FrameworkUtil;

/** What the device takes from the kernel, and gives back. */
@InProbe(InProbe.Place.GUEST)
class VerbsResourcesTest extends Pair {
    private static void assertNothingIsLeft() throws Exception {
        awaitNoRdmaObjects();
        assertThat(Files.readString(Path.of("/proc/self/status"))).containsPattern("VmPin:\\s+0 kB");
        patiently()
                .until(() -> Thread.getAllStackTraces().keySet().stream()
                        .noneMatch(thread -> thread.getName().equals("dabc-verbs")));
    }

    private static long eventChannels() throws IOException {
        try (Stream<Path> descriptors = Files.list(Path.of("/proc/self/fd"))) {
            return descriptors.filter(VerbsResourcesTest::isEventChannel).count();
        }
    }

    private static boolean isEventChannel(Path descriptor) {
        try {
            return Files.readSymbolicLink(descriptor).toString().matches(".*(infinibandevent|rdma_cm).*");
        } catch (IOException closedMeanwhile) {
            return false;
        }
    }

    @Test
    void repeatedConfigureAndHaltLeavesNothingBehind() throws Exception {
        long channels = -1;
        for (int round = 0; round < 5; round++) {
            Flow flow = configure(new Flow(Flow.ENDLESS));
            until(() -> read(sender, "Source/Output/Connected").equals("true"));
            // Some rounds halt from Configured, and the others in full flow.
            if (round % 2 == 0) {
                all(ENABLE, START);
                until(() -> flow.sink.received > 50);
                awaitRdmaObjects(" qp 3 cm_id 4 mr 9 ");
            }
            all(HALT);
            assertThat(flow.sink.received).isEqualTo(flow.source.made);
            assertNothingIsLeft();
            channels = round == 0 ? eventChannels() : channels;
            assertThat(eventChannels()).isEqualTo(channels);
        }
    }

    @Test
    void poolsAreRegisteredOnceNothingIsCopiedAndNoSendLacksAReceive() throws Exception {
        long sends = SoftRoce.counter("rdma_sends");
        Flow flow = configure(new Flow(600, 3000, 15, 128));
        all(ENABLE, START);
        until(() -> receiver.state() == State.READY);
        assertThat(flow.sink.received).isEqualTo(600);
        assertThat(count(sender, "Devices/Net/BuffersCopied")).isZero();
        // Blocks of 4 KiB, and the sender's four spare buffers of the smallest size.
        assertThat(count(receiver, "Devices/Net/BytesRegistered")).isEqualTo((16 + 4) * 4096);
        assertThat(count(sender, "Devices/Net/BytesRegistered")).isBetween(128 * 4096L, 129 * 4096L);
        assertThat(SoftRoce.counter("rdma_sends")).isPositive().isGreaterThan(sends);
        // Since the guest's start, and so over all tests before this one too.
        assertThat(SoftRoce.counter("rcvd_rnr_err")).isZero();
    }

    @Test
    void theBundleWorksAgainAfterAnUpdate() throws Exception {
        Node node = own(platform().open(logged(NodeOptions.empty("Both"))));
        nodes.add(node);
        Flow before = sendToItself(node);
        Path folder = Path.of(System.getenv("DABCUSERDIR"));
        Files.move(folder.resolve(NEWER_VERBS), folder.resolve("deploy").resolve(NEWER_VERBS));
        until(() -> read(node, "PendingUpdates").contains("in use"));
        all(HALT);
        assertThat(before.sink.received).isEqualTo(before.source.made);
        until(() -> verbsVersions().equals(NEWER_VERSION));
        System.gc();
        Flow after = sendToItself(node);
        all(HALT);
        assertThat(after.sink.received).isEqualTo(after.source.made);
        assertNothingIsLeft();
    }

    private static String verbsVersions() {
        Bundle[] bundles =
                FrameworkUtil.getBundle(Node.class).getBundleContext().getBundles();
        return Stream.of(bundles)
                .filter(bundle -> "dabc.verbs".equals(bundle.getSymbolicName()))
                .map(bundle -> bundle.getVersion().toString())
                .reduce("", String::concat);
    }

    private Flow sendToItself(Node node) throws Exception {
        Flow flow = new Flow(Flow.ENDLESS);
        node.configure(assembly -> {
            createDevice(assembly, 0);
            assembly.addModule(flow.source, "Source", Values.NONE);
            assembly.addModule(flow.sink, "Sink", Values.NONE);
            attach(assembly, "Source/Output", 0, flow);
            attach(assembly, "Sink/Input", 0, flow);
        });
        setPeers(node, "key", "0=" + setPeers(node, "key", ""));
        all(ENABLE, START);
        until(() -> flow.sink.received > 100);
        return flow;
    }

    @Test
    void theSubcommandListsTheDeviceAndTheLimit() throws Exception {
        assertThat(dabc("verbs"))
                .containsPattern("rxe0:1 +ACTIVE +Ethernet .* roce0 +" + SoftRoce.ADDRESS)
                .contains("Locked-memory limit: unlimited");
    }
}
