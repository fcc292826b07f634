package dabc.dim.internal.server;

import dabc.dim.internal.net.Connection;
import dabc.dim.internal.net.EventLoop;
import dabc.dim.internal.net.NameServerLink;
import dabc.dim.internal.net.Timers;
import dabc.dim.internal.wire.Location;
import dabc.dim.internal.wire.Lookup;
import dabc.dim.internal.wire.ServerInfo;
import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** A name server acknowledges nothing, so this asks it, as a client would, until a name leads to us. */
final class RegistrationProbe implements Connection.Handler {
    private final EventLoop loop;
    private final NameServerLink link;
    private final Lookup lookup;
    private final ServerInfo self;
    private final Runnable onConfirmed;
    private final Timers.Timer again;
    private @Nullable Connection connection;
    private boolean isStopped;

    RegistrationProbe(EventLoop loop, NameServerLink link, String name, ServerInfo self, Runnable onConfirmed) {
        this.loop = loop;
        this.link = link;
        this.lookup = new Lookup(name, 1);
        this.self = self;
        this.onConfirmed = onConfirmed;
        again = loop.timer(this::ask);
        again.arm(Duration.ZERO);
    }

    void stop() {
        isStopped = true;
        again.cancel();
        hangUp();
    }

    @Override
    public void received(ByteBuffer body) throws ProtocolException {
        Location location = Location.decode(body);
        if (location.isKnown()) {
            hangUp();
            if (location.server().pid() == self.pid()
                    && location.server().endpoint().equals(self.endpoint())) {
                onConfirmed.run();
            }
        }
    }

    @Override
    public void closed(String reason) {
        if (!isStopped) {
            again.arm(loop.timing().retry());
        }
    }

    private void ask() {
        connection = link.dial(this);
        connection.send(lookup.encode());
    }

    private void hangUp() {
        if (connection != null) {
            connection.close("done");
        }
    }
}
