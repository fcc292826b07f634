package dabc.itests.verbs;

import static dabc.core.control.Transition.CONFIGURE;
import static dabc.core.control.Transition.ENABLE;
import static dabc.core.control.Transition.HALT;
import static dabc.core.control.Transition.START;
import static dabc.core.control.Transition.STOP;
import static org.assertj.core.api.Assertions.assertThat;

import dabc.core.Counter;
import dabc.core.control.ControlSystem;
import dabc.core.control.Node;
import dabc.core.control.NodeOptions;
import dabc.itests.verbs.probe.Bench;
import dabc.itests.verbs.probe.InProbe;
import dabc.mbs.EventView;
import dabc.mbs.SubeventView;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The cluster example with two builders, over DIM. One builder is a process of its own, and is killed. */
@InProbe(InProbe.Place.GUEST)
class VerbsBnetTest extends Bench {
    private static final int FILE_HEADER_BYTES = 48;
    private static final int EVENT_BYTES = 192;

    /** What a sender keeps until it is confirmed: 16 packets of 100. */
    private static final int WINDOW_EVENTS = 1600;

    @Test
    void twoSendersAndTwoBuildersLoseNoEventWhenABuilderIsKilled() throws Exception {
        Path folder = newFolder();
        Path setup = Files.writeString(
                folder.resolve("bnet.xml"),
                Files.readString(home().resolve("examples/bnet.xml"))
                        .replace("dabc::SocketDevice", Pair.VERBS)
                        .replaceFirst("<Context name=\"Builder3\".*", "")
                        .replace("${file}", folder + "/run")
                        .replace("${rate}", "2000")
                        .replace(
                                "<lib ",
                                "<datadir value='" + folder
                                        + "'/><debuglevel value='1'/><lib value='libDabcVerbs.so'/><lib ")
                        .replace("<IsSender ", "<TransportPoolSize value='262144'/><IsSender "));
        ControlSystem dim = platform().controlSystem();
        String nameServer = own(dim.openNameServer("localhost")).address();
        Process victim = startProcess(setup, nameServer);
        for (String name : List.of("Controller", "Reader1", "Reader2", "Builder1")) {
            own(dim.join(open(NodeOptions.of(setup).context(name)), nameServer));
        }
        Node controller = nodes.get(0);
        List<Node> readers = nodes.subList(1, 3);
        controller.perform(CONFIGURE, ENABLE, START);
        // Four connections, besides the queue pair of the kernel.
        awaitRdmaObjects(" qp 9 ");
        Path victimsFile = folder.resolve("run_4_0000.lmd");
        until(() -> Files.size(victimsFile) > WINDOW_EVENTS * EVENT_BYTES);

        // Frozen first, so that it is sure to die with packets that it has not confirmed.
        tool("sh", "-c", "kill -STOP " + victim.pid());
        List<Long> taken =
                readers.stream().map(node -> count(node, "Sender/EventsTaken")).toList();
        until(() -> readers.stream().allMatch(node -> {
            long packetsOn = taken.get(readers.indexOf(node)) + WINDOW_EVENTS / 4;
            long windowFull = count(node, "Sender/EventsConfirmed") + WINDOW_EVENTS;
            return count(node, "Sender/EventsTaken") >= Math.min(packetsOn, windowFull);
        }));
        assertThat(victim.destroyForcibly().waitFor()).as("128 + SIGKILL").isEqualTo(137);
        until(() -> readers.stream()
                .allMatch(node ->
                        count(node, "Sender/EventsConfirmed") > taken.get(readers.indexOf(node)) + 3 * WINDOW_EVENTS));

        List<Counter> made = readers.stream()
                .map(node -> (Counter) node.parameter("Sender/EventsTaken").orElseThrow())
                .toList();
        assertThat(readers)
                .allSatisfy(
                        node -> assertThat(count(node, "Sender/PacketsInDoubt")).isPositive());
        controller.perform(STOP, HALT);
        nodes.forEach(node -> assertThat(node.problem()).isEmpty());
        Path merged = folder.resolve("all.lmd");
        dabc("lmd", "merge", "-o", merged.toString(), folder + "/run_*.lmd");
        assertWhole(merged, made.get(0).get(), made.get(1).get());
    }

    private Process startProcess(Path setup, String nameServer) throws IOException {
        Path output = setup.resolveSibling("builder.log");
        ProcessBuilder builder = new ProcessBuilder(Stream.of(
                                home().resolve("bin/dabc"), "run", "--context", "Builder2", "--dim", nameServer, setup)
                        .map(Object::toString)
                        .toList())
                .redirectErrorStream(true)
                .redirectOutput(output.toFile());
        builder.environment().remove("DABCUSERDIR");
        Process process = builder.start();
        own(() -> {
            process.destroyForcibly().waitFor();
            System.out.print(Files.readString(output));
        });
        return process;
    }

    /** Each event that a reader made is there once, with both of that reader's subevents and their right words. */
    private static void assertWhole(Path file, long ofFirst, long ofSecond) throws IOException {
        ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(file)).order(ByteOrder.LITTLE_ENDIAN);
        EventView event = new EventView().reset(bytes, FILE_HEADER_BYTES, bytes.limit());
        SubeventView subevent = new SubeventView();
        long number = 0;
        while (event.next()) {
            number++;
            int ids = 0;
            boolean right = event.number() == number;
            for (subevent.reset(event); subevent.next(); ids += 1 << subevent.procId()) {
                right &= subevent.word(0) == number && subevent.word(1) == subevent.procId();
            }
            if (!right || ids != (number <= ofFirst ? 0b0011 : 0) + (number <= ofSecond ? 0b1100 : 0)) {
                throw new AssertionError("event " + number + " has the number " + event.number() + ", the subevents "
                        + Integer.toBinaryString(ids) + ", or a wrong payload");
            }
        }
        assertThat(number).isEqualTo(Math.max(ofFirst, ofSecond));
        System.out.println(number + " events are whole");
    }
}
