package dabc.dim.internal.client;

import dabc.dim.internal.net.Connection;
import dabc.dim.internal.net.EventLoop;
import dabc.dim.internal.net.NameServerLink;
import dabc.dim.internal.wire.Entry;
import dabc.dim.internal.wire.Location;
import dabc.dim.internal.wire.Lookup;
import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A client's questions to the name server. They outlast its restarts. */
final class Locator implements NameServerLink.User {
    /** Is never called from within a method of the locator. */
    interface Asker {
        /** Ends the lookup. */
        void found(Location location);

        /** May be called many times; the lookup stays open until it is cancelled. */
        void missing(String reason);
    }

    private record Question(Lookup lookup, Asker asker) {}

    private final EventLoop loop;
    private final NameServerLink link;
    private final String node;
    private final Map<Integer, Question> open = new LinkedHashMap<>();
    private int lastId;
    private boolean isRefusalLogged;

    Locator(EventLoop loop, String node) {
        this.loop = loop;
        this.node = node;
        link = new NameServerLink(loop, node, this);
    }

    void start() {
        link.connect();
    }

    /** Returns the id with which to cancel. */
    int ask(String name, Asker asker) {
        do {
            lastId = lastId % Entry.MAX_ID + 1;
        } while (open.containsKey(lastId));
        Lookup lookup = new Lookup(name, lastId);
        open.put(lastId, new Question(lookup, asker));
        link.send(lookup.encode());
        return lastId;
    }

    void cancel(int id) {
        Question question = open.remove(id);
        if (question != null) {
            link.send(question.lookup.cancel().encode());
        }
    }

    @Override
    public void up(Connection connection) {
        open.values().forEach(question -> link.send(question.lookup.encode()));
    }

    @Override
    public void received(ByteBuffer body) throws ProtocolException {
        Location location = Location.decode(body);
        if (location.isRefused()) {
            refused();
            return;
        }
        isRefusalLogged = false;
        Question question = location.isKnown() ? open.remove(location.id()) : open.get(location.id());
        if (question != null && location.isKnown()) {
            question.asker.found(location);
        } else if (question != null) {
            question.asker.missing("not known to " + link.describe());
        }
    }

    @Override
    public void down(String reason) {
        for (Question question : List.copyOf(open.values())) {
            if (open.containsKey(question.lookup.id())) {
                question.asker.missing(reason);
            }
        }
    }

    private void refused() {
        String message = link.describe() + " does not accept the node " + node;
        if (!isRefusalLogged) {
            isRefusalLogged = true;
            loop.log().error(message);
        }
        link.backOff();
        down(message);
    }
}
