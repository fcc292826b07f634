package dabc.roc.internal.sim;

import dabc.roc.internal.format.Messages;
import dabc.roc.internal.format.Protocol;
import dabc.roc.internal.format.Protocol.Packet;
import dabc.roc.internal.format.Protocol.Request;
import java.io.IOException;
import java.net.SocketAddress;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * The board's packet memory, and its side of the data channel.
 *
 * <pre>
 * tail .. sent   sent, and kept for resends
 * sent .. head   full, and waiting for the host's permission
 * head           being filled
 * </pre>
 */
final class PacketBuffer implements Detector.Sink {
    static final int SLOTS = 1 << 15;

    private final SimulatorOptions options;
    private final Wire wire;
    private final ByteBuffer memory = ByteBuffer.allocateDirect(SLOTS * Protocol.LARGEST_DATAGRAM);
    private final ByteBuffer view = memory.duplicate();
    private @Nullable SocketAddress host;
    private int tail;
    private int sent;
    private int head;
    private int front;
    private int filled;
    private int lastRequest;
    private boolean anySent;
    private boolean ended;
    private long sealedAtNs;
    private long sentAtNs;
    private int headAtLastLook;

    // Read by other threads once the board has been stopped.
    long messagesSent;
    long packetsResent;

    PacketBuffer(SimulatorOptions options, Wire wire) {
        this.options = options;
        this.wire = wire;
    }

    void setHost(SocketAddress address) {
        host = address;
    }

    void clear() {
        tail = 0;
        sent = 0;
        head = 0;
        front = 0;
        filled = 0;
        lastRequest = 0;
        anySent = false;
        ended = false;
    }

    int buffered() {
        return head - tail;
    }

    @Override
    public void add(long message, long trueNs) {
        Messages.write(memory, offset(head) + Packet.MESSAGES + filled * Messages.BYTES, message);
        if (++filled == Packet.MOST_MESSAGES) {
            seal();
        }
    }

    /** A system message has a packet to itself. */
    void addSystem(int subtype) {
        seal();
        add(Messages.system(options.number, subtype, 0), 0);
        seal();
        ended = subtype == Messages.STOP;
    }

    private void seal() {
        if (filled > 0) {
            memory.putInt(offset(head) + Packet.ID, head).putInt(offset(head) + Packet.COUNT, filled);
            head++;
            filled = 0;
        }
    }

    private static int offset(int id) {
        return (id & (SLOTS - 1)) * Protocol.LARGEST_DATAGRAM;
    }

    /** Says whether it was a request. */
    boolean onRequest(ByteBuffer request) throws IOException {
        int resends = request.limit() < Request.RESEND_IDS ? -1 : request.getInt(Request.RESEND_COUNT);
        if (resends < 0
                || resends > (request.limit() - Request.RESEND_IDS) / Integer.BYTES
                || request.getInt(Request.PASSWORD) != Protocol.PASSWORD) {
            return false;
        }
        int freed = request.getInt(Request.TAIL);
        if (freed - sent > 0) {
            return true; // Of an earlier run.
        }
        lastRequest = request.getInt(Request.ID);
        front += Math.max(0, request.getInt(Request.FRONT) - front);
        tail += Math.max(0, freed - tail);
        for (int i = 0; i < resends; i++) {
            int id = request.getInt(Request.RESEND_IDS + i * Integer.BYTES);
            if (id - tail >= 0 && id - sent < 0) {
                packetsResent++;
                transmit(id);
            }
        }
        return true;
    }

    /** Sends what is allowed. After an idle flush period it closes the packet in hand, or repeats the last. */
    void send(long nowNs, long flushNs) throws IOException {
        if (head != headAtLastLook || nowNs - sealedAtNs >= flushNs) {
            if (head == headAtLastLook) {
                seal();
            }
            headAtLastLook = head;
            sealedAtNs = nowNs;
        }
        for (; sent != head && sent - front < 0; sent++) {
            int bytes = memory.getInt(offset(sent) + Packet.COUNT) * Messages.BYTES;
            if (options.record != null) {
                options.record.write(window(offset(sent) + Packet.MESSAGES, bytes));
            }
            messagesSent += bytes / Messages.BYTES;
            // As GSI's simulator does, it drops the first copies of the start and the stop packet.
            if (anySent && !(ended && sent + 1 == head)) {
                transmit(sent);
            }
            anySent = true;
            sentAtNs = nowNs;
        }
        if (anySent && nowNs - sentAtNs >= flushNs) {
            transmit(sent - 1);
            sentAtNs = nowNs;
        }
    }

    private void transmit(int id) throws IOException {
        int at = offset(id);
        if (host != null && !options.lostForGood.test(id)) {
            memory.putInt(at + Packet.LAST_REQUEST, lastRequest);
            wire.send(window(at, Packet.MESSAGES + memory.getInt(at + Packet.COUNT) * Messages.BYTES), host);
        }
    }

    private ByteBuffer window(int from, int bytes) {
        return view.limit(from + bytes).position(from);
    }
}
