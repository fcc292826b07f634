package dabc.dim.internal.client;

import dabc.dim.internal.net.EventLoop;
import dabc.dim.internal.wire.ServerInfo;
import java.util.HashMap;
import java.util.Map;

/** What the parts of a client share: its loop, its name server and one connection per server. */
final class Network {
    final EventLoop loop;
    final Locator locator;

    private final String node;
    private final Map<String, ServerLink> links = new HashMap<>();

    Network(EventLoop loop, String node) {
        this.loop = loop;
        this.node = node;
        locator = new Locator(loop, node);
    }

    ServerLink sharedLink(ServerInfo server) {
        // With address and process id, so that a namesake or a successor on that port gets its own connection.
        String key = server.endpoint() + " " + server.address() + " " + server.pid();
        ServerLink link = links.get(key);
        if (link == null || link.isClosed()) {
            link = new ServerLink(loop, node, server, closed -> links.remove(key, closed));
            links.put(key, link);
        }
        return link;
    }

    ServerLink privateLink(ServerInfo server) {
        return new ServerLink(loop, node, server, closed -> {});
    }
}
