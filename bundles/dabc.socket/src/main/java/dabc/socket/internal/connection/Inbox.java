package dabc.socket.internal.connection;

import static java.util.Objects.requireNonNull;

import dabc.core.Buffer;
import dabc.core.OutputPort;
import dabc.core.Pool;
import dabc.socket.Connections;
import dabc.socket.Wire;
import dabc.socket.WireMemory;
import java.io.IOException;
import java.util.ArrayDeque;
import org.jspecify.annotations.Nullable;

/**
 * The receiving half of a connection: it posts empty buffers, and gives the module the full ones and the notices. The
 * module hears of a break after all that came before it, and before the next connection.
 */
final class Inbox {
    private final ConnectionAccount account;
    private final ArrayDeque<Buffer> arrived = new ArrayDeque<>();
    private @Nullable Pool pool;
    private @Nullable Pool noticePool;
    private @Nullable OutputPort out;
    private int poolSize;
    private int spare;
    private int spareOwed;
    private boolean toldConnected;
    private boolean breakUntold;
    private boolean closeAsked;
    private boolean toldClosed;

    Inbox(ConnectionAccount account) {
        this.account = account;
    }

    /** The spare ones among the buffers earn the peer no credit. */
    void receiveInto(Pool buffers, int count, int spareCount) {
        pool = buffers;
        poolSize = count;
        spare = spareCount;
    }

    /** @param notices null for a module that wants none */
    void deliverTo(OutputPort module, @Nullable Pool notices) {
        out = module;
        noticePool = notices;
    }

    void prepare(WireMemory memory) {
        if (pool != null) {
            memory.prepare(pool);
        }
    }

    int poolSize() {
        return poolSize;
    }

    /** There is a new wire. */
    void begin() {
        spareOwed = spare;
    }

    void post(Wire wire, Credits credits) throws IOException {
        // An end that only sends must not ask an empty pool, or it would count as waiting and never be finished.
        while (pool != null && (out != null || spareOwed > 0) && wire.canPost()) {
            Buffer empty = pool.take();
            if (empty == null) {
                return;
            }
            wire.post(empty);
            if (spareOwed > 0) {
                spareOwed--;
            } else {
                credits.posted();
            }
        }
    }

    void add(Buffer full) {
        account.arrived.add(full.events());
        arrived.add(full);
    }

    boolean isEmpty() {
        return arrived.isEmpty();
    }

    void broke() {
        breakUntold = toldConnected;
        // The module never knew of this connection, so it could not place what came over it.
        if (noticePool != null && !toldConnected) {
            giveUp();
        }
    }

    boolean owesNoticeOfBreak() {
        return breakUntold;
    }

    void closeWasAsked() {
        closeAsked = true;
    }

    void deliver(boolean connected, boolean closed) {
        if (out == null || toldClosed) {
            return;
        }
        if (noticePool != null && connected && !toldConnected) {
            toldConnected = notice(Connections.CONNECTED);
            if (!toldConnected) {
                return;
            }
        }
        while (!arrived.isEmpty() && out.canSend()) {
            out.send(arrived.remove());
        }
        if (noticePool != null && !connected && arrived.isEmpty()) {
            if (closeAsked && closed) {
                toldClosed = notice(Connections.CLOSED);
            } else if (breakUntold && notice(Connections.DISCONNECTED)) {
                breakUntold = false;
                toldConnected = false;
            }
        }
    }

    private boolean notice(int type) {
        Buffer buffer = requireNonNull(noticePool).take(0);
        if (buffer != null) {
            buffer.setType(type);
            requireNonNull(out).send(buffer);
        }
        return buffer != null;
    }

    void giveUp() {
        while (!arrived.isEmpty()) {
            account.giveUp(arrived.remove());
        }
    }
}
