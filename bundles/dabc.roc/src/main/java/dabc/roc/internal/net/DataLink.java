package dabc.roc.internal.net;

import dabc.core.Counter;
import dabc.roc.internal.format.Messages;
import dabc.roc.internal.format.Protocol;
import dabc.roc.internal.format.Protocol.Packet;
import dabc.roc.internal.format.Protocol.Request;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.util.List;
import java.util.function.LongSupplier;

/** A board's data socket: checks what arrives, and sends the requests that keep it coming. The transport's thread. */
final class DataLink {
    /** What became of every datagram. */
    static final class Account {
        final Counter received = new Counter("PacketsReceived", "packets", "Packets taken, each once");
        final Counter resent = new Counter("PacketsResent", "packets", "Of those, the ones that were asked for again");
        final Counter duplicates = new Counter("PacketsDuplicate", "packets", "Packets that had come before");
        final Counter garbled = new Counter("DatagramsGarbled", "datagrams", "Malformed, or never asked for");
        final Counter foreign = new Counter("DatagramsForeign", "datagrams", "From another address");

        List<Counter> all() {
            return List.of(received, resent, duplicates, garbled, foreign);
        }
    }

    private static final int DATAGRAMS_PER_TURN = 256;

    /** The protocol has room for 363, but a board keeps no more than this. */
    private static final int MOST_RESENDS = 128;

    private static final long UNECHOED_NS = 10_000_000;
    private static final long IDLE_NS = 200_000_000;

    final PacketWindow window;
    private final DatagramChannel channel;
    private final InetSocketAddress board;
    private final LongSupplier heardOnControlAtNs;
    private final Account account;
    private final int grantStep;
    private final ByteBuffer datagram = ByteBuffer.allocateDirect(Protocol.LARGEST_DATAGRAM + 1);
    private final ByteBuffer request = ByteBuffer.allocateDirect(Protocol.LARGEST_DATAGRAM);
    private boolean active;

    // Request ids go on from run to run, so that the echo gives away a straggler of the run before.
    private int requestId;
    private int lastOfEarlierRuns;
    private boolean echoed;
    private long requestedAtNs;
    private long heardAtNs;
    private long progressAtNs;

    DataLink(
            DatagramChannel channel,
            InetSocketAddress board,
            LongSupplier heardOnControlAtNs,
            PacketWindow window,
            Account account) {
        this.channel = channel;
        this.board = board;
        this.heardOnControlAtNs = heardOnControlAtNs;
        this.window = window;
        this.account = account;
        this.grantStep = Math.max(1, window.size() / 3);
    }

    /** When the board has started, and so counts its packets from 0. */
    void begin() throws IOException {
        window.restartAt(0);
        lastOfEarlierRuns = requestId;
        active = true;
        heardAtNs = System.nanoTime();
        progressAtNs = heardAtNs;
        requestIfWorthwhile();
    }

    void end() {
        active = false;
    }

    void receive() throws IOException {
        long before = account.received.get();
        boolean heard = false;
        for (int i = 0; i < DATAGRAMS_PER_TURN; i++) {
            SocketAddress sender = channel.receive(datagram.clear());
            if (sender == null) {
                break;
            }
            if (((InetSocketAddress) sender).getAddress().equals(board.getAddress())) {
                heard |= take(datagram.position());
            } else {
                account.foreign.increment();
            }
            if (window.ungranted() >= grantStep) {
                requestIfWorthwhile();
            }
        }
        if (heard) {
            heardAtNs = System.nanoTime();
            progressAtNs = account.received.get() == before ? progressAtNs : heardAtNs;
        }
        requestIfWorthwhile();
    }

    /** Says whether it was a packet. */
    private boolean take(int length) {
        int count = length < Packet.MESSAGES || length > Protocol.LARGEST_DATAGRAM ? 0 : datagram.getInt(Packet.COUNT);
        if (count < 1 || count > Packet.MOST_MESSAGES || Packet.MESSAGES + count * Messages.BYTES > length) {
            account.garbled.increment();
            return false;
        }
        int echo = datagram.getInt(Packet.LAST_REQUEST);
        if (!active || (echo != 0 && echo - lastOfEarlierRuns <= 0)) {
            account.duplicates.increment();
            return false;
        }
        echoed |= echo == requestId;
        PacketWindow.Arrival arrival =
                window.accept(datagram.getInt(Packet.ID), datagram, Packet.MESSAGES, count * Messages.BYTES);
        switch (arrival) {
            case NEW -> account.received.increment();
            case RESENT -> {
                account.received.increment();
                account.resent.increment();
            }
            case DUPLICATE -> account.duplicates.increment();
            case NOT_ASKED_FOR -> account.garbled.increment();
        }
        return arrival != PacketWindow.Arrival.NOT_ASKED_FOR;
    }

    void requestIfWorthwhile() throws IOException {
        if (active && (window.ungranted() >= grantStep || window.hasNewGap())) {
            long nowNs = System.nanoTime();
            send(collectResends(nowNs), nowNs);
        }
    }

    /** Every 10 ms. */
    void tick() throws IOException {
        // First what has arrived: after a pause of this thread, a packet may be waiting that looks overdue.
        receive();
        if (!active) {
            return;
        }
        long nowNs = System.nanoTime();
        boolean expecting = window.expectsPackets();
        if (!expecting) {
            // With no room here, the board's silence is our doing.
            heardAtNs = nowNs;
            progressAtNs = nowNs;
        }
        int resends = collectResends(nowNs);
        long patienceNs = expecting && !echoed ? UNECHOED_NS : IDLE_NS;
        if (resends > 0 || window.ungranted() > 0 || nowNs - requestedAtNs >= patienceNs) {
            send(resends, nowNs);
        }
    }

    private int collectResends(long nowNs) {
        long onControlNs = heardOnControlAtNs.getAsLong();
        long lastHeardNs = onControlNs - heardAtNs > 0 ? onControlNs : heardAtNs;
        return window.collectResends(request.clear(), Request.RESEND_IDS, MOST_RESENDS, nowNs, lastHeardNs);
    }

    private void send(int resends, long nowNs) throws IOException {
        request.putInt(Request.PASSWORD, Protocol.PASSWORD)
                .putInt(Request.ID, ++requestId)
                .putInt(Request.FRONT, window.grant())
                .putInt(Request.TAIL, window.tail())
                .putInt(Request.RESEND_COUNT, resends);
        echoed = false;
        requestedAtNs = nowNs;
        ControlLink.send(channel, Protocol.padded(request, Request.RESEND_IDS + Integer.BYTES * resends), board);
    }

    /** How long the board has sent nothing although it could have. */
    long silenceNs() {
        return System.nanoTime() - heardAtNs;
    }

    /** How long it has sent nothing new. */
    long stallNs() {
        return System.nanoTime() - progressAtNs;
    }

    void expectProgressFromNow() {
        progressAtNs = System.nanoTime();
    }
}
