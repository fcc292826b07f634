package dabc.itests.verbs;

import dabc.core.Assembly;
import dabc.core.Values;
import dabc.core.control.Node;
import dabc.core.control.NodeOptions;
import dabc.itests.verbs.probe.Bench;
import java.util.HashMap;
import java.util.Map;

/** Puts the ends of a {@link Flow} on two nodes, and joins them by a network device. */
abstract class Pair extends Bench {
    static final String VERBS = "verbs::Device";

    /** Further arguments of the devices and ports that are made from now on. */
    final Map<String, Object> settings = new HashMap<>(Map.of("ReceiveBuffers", 16));

    Node sender;
    Node receiver;

    String device() {
        return VERBS;
    }

    final Values with(Map<String, Object> usual) {
        Map<String, Object> all = new HashMap<>(usual);
        all.putAll(settings);
        return Values.from(all);
    }

    final void createDevice(Assembly assembly, int id) {
        assembly.createDevice(device(), "Net", with(Map.of("NodeId", id, "sockethost", "127.0.0.1", "SocketPort", 0)));
    }

    final void attach(Assembly assembly, String port, int peer, Flow flow) {
        boolean dials = port.endsWith("Output");
        assembly.attachDevice(
                port,
                "Net",
                with(Map.of("Peer", peer, "Channel", "c", "Dials", dials, "BufferSize", flow.largestBytes)));
    }

    final void configureSender(Flow flow) throws Exception {
        sender = sender == null ? open(NodeOptions.empty("Sender")) : sender;
        sender.configure(assembly -> {
            createDevice(assembly, 0);
            assembly.addModule(flow.source, "Source", Values.NONE);
            attach(assembly, "Source/Output", 1, flow);
        });
    }

    final void configureReceiver(Flow flow) throws Exception {
        receiver = receiver == null ? open(NodeOptions.empty("Receiver")) : receiver;
        receiver.configure(assembly -> {
            createDevice(assembly, 1);
            assembly.addModule(flow.sink, "Sink", Values.NONE);
            attach(assembly, "Sink/Input", 0, flow);
        });
    }

    /** Gives the node's own address. */
    static String setPeers(Node node, String key, String peers) throws InterruptedException {
        node.execute("Devices/Net", "SetPeers", Values.from(Map.of("RunKey", key, "Peers", peers)));
        return read(node, "Devices/Net/Address");
    }

    final void introduce() throws InterruptedException {
        setPeers(sender, "key", "1=" + setPeers(receiver, "key", ""));
    }

    /** Leaves the nodes Configured. */
    Flow configure(Flow flow) throws Exception {
        configureSender(flow);
        configureReceiver(flow);
        introduce();
        return flow;
    }
}
