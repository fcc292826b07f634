package dabc.itests.verdict;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dabc.core.Assembly;
import dabc.core.AsyncModule;
import dabc.core.DabcName;
import dabc.core.Device;
import dabc.core.Key;
import dabc.core.ProcessingModule;
import dabc.core.Processor;
import dabc.core.SetupFunction;
import dabc.core.Values;
import dabc.core.control.NodeOptions;
import dabc.core.internal.assembly.LiveAssembly;
import dabc.core.internal.balance.Balance;
import dabc.core.internal.node.LocalNode;
import dabc.core.testing.TestNodes;
import dabc.itests.runs.Recorded;
import dabc.itests.support.Components;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** No part of the distribution is unchecked. */
class ShippedPartsTest {
    /** What the parts need that have no default for it. */
    private static final Values SETTINGS = Values.from(Map.of(
            "MbsFileName",
            "unused.lmd",
            "FileName",
            "unused.lmd",
            "Peer",
            "0",
            "Channel",
            "0",
            "NumRocs",
            "1",
            "RocIp0",
            "127.0.0.1"));

    @TempDir
    Path folder;

    private static final class Carrier extends AsyncModule {
        @Override
        public void configure() {
            declareAccount();
            duplex("Port", DEFAULT_QUEUE_SIZE);
            pool("Pool", Key.ofInt("CarrierBufferSize", 1024, ""));
        }
    }

    static Stream<Class<?>> classes() {
        return Components.NAMED.stream()
                .filter(type -> Processor.class.isAssignableFrom(type) || Device.class.isAssignableFrom(type));
    }

    @ParameterizedTest
    @MethodSource("classes")
    void aClassHasAnAccount(Class<?> type) throws InterruptedException {
        String name = type.getAnnotation(DabcName.class).value();
        assertAllChecked(assembly -> {
            assembly.addModule(new Carrier(), "Carrier", Values.NONE);
            if (ProcessingModule.class.isAssignableFrom(type)) {
                assembly.createModule(name, "Module", SETTINGS);
            } else if (Device.class.isAssignableFrom(type)) {
                assembly.createDevice(name, "Device", SETTINGS);
                assembly.attachDevice("Carrier/Port", "Device", SETTINGS);
            } else {
                assembly.attach("Carrier/Port", name, SETTINGS);
            }
        });
    }

    /** They make modules that have no class name. */
    @ParameterizedTest
    @ValueSource(strings = {"bnet::MbsWorker", "bnet::TestWorker"})
    void allPartsOfAWorkerHaveAccounts(String application) throws Exception {
        Path setup = Files.writeString(folder.resolve("setup.xml"), """
                <dabc>
                  <Context name='Controller' host='127.0.0.1'>
                    <Run><rundir value='%s'/></Run><Application class='bnet::Cluster'/>
                  </Context>
                  <Context name='Worker' host='127.0.0.1'><Application class='%s'>
                    <IsSender value='true'/><IsReceiver value='true'/><IsFilter value='true'/>
                    <IsGenerator value='true'/><NumReadouts value='1'/><SocketPort value='0'/>
                  </Application></Context>
                </dabc>""".formatted(folder, application));
        try (NodesInProcess nodes = new NodesInProcess(setup)) {
            nodes.open("Controller");
            nodes.open("Worker");
            for (String command : List.of("DoConfigure", "DoEnable", "DoStart", "DoHalt")) {
                nodes.execute("Controller", "", command, Values.NONE);
            }
        }
        JsonNode balance = Recorded.record(folder, 1).get("balance");
        assertThat(balance.findValuesAsText("place")).contains("Sender", "Builder", "Filter");
        assertThat(balance.get("unchecked")).isEmpty();
    }

    /** In a dry run, which opens nothing. */
    private static void assertAllChecked(SetupFunction function) throws InterruptedException {
        try (LocalNode node = (LocalNode) TestNodes.open(NodeOptions.empty("Node"), Components.NAMED)) {
            AtomicReference<Assembly> made = new AtomicReference<>();
            Balance balance = node.plan(
                    assembly -> {
                        made.set(assembly);
                        function.assemble(assembly);
                    },
                    plan -> {
                        assertThat(plan.failure()).isEmpty();
                        return ((LiveAssembly) made.get()).audit(false).balance();
                    });
            assertThat(balance.rows()).hasSizeGreaterThan(1);
            assertThat(balance.uncheckedPlaces()).isEmpty();
        }
    }
}
