package dabc.bnet.internal.protocol;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A builder's half of the exchange of {@link Note}s. It keeps each sender's latest, also when that sender is gone. A
 * sender that connects gets all of them, its own included.
 */
public final class NoteBoard {
    public interface Outlet {
        boolean hasLinkRoom(int sender);

        void sendNote(int sender, Note note);

        /** Says whether a sender asks, so that this one should send every new note at once. */
        void sendWanted(int sender, boolean wanted);

        long reachedId(int sender);
    }

    private static final class Peer {
        final int node;
        final Note note = new Note();

        /** For each sender, the serial of the note that this peer has been given. */
        final long[] given;

        boolean up;
        boolean isNew;
        boolean toldWanted;

        Peer(int node, int nodes) {
            this.node = node;
            given = new long[nodes];
        }
    }

    private final Outlet outlet;
    private final List<Peer> peers = new ArrayList<>();
    private final List<@Nullable Peer> byNode;
    private boolean wanted;
    private boolean hasWork;

    public NoteBoard(int nodes, Outlet outlet) {
        this.outlet = outlet;
        byNode = new ArrayList<>(Collections.nCopies(nodes, null));
    }

    private Peer peer(int sender) {
        Peer peer = byNode.get(sender);
        if (peer == null) {
            peer = new Peer(sender, byNode.size());
            byNode.set(sender, peer);
            peers.add(peer);
        }
        return peer;
    }

    public void connected(int sender) {
        Peer peer = peer(sender);
        peer.up = true;
        peer.isNew = true;
        peer.toldWanted = false;
        peer.note.reachedId = outlet.reachedId(sender);
        Arrays.fill(peer.given, 0);
        hasWork = true;
    }

    public void disconnected(int sender) {
        Peer peer = peer(sender);
        peer.up = false;
        peer.note.flags = 0;
    }

    /** Whether a sender that has connected has had all notes. Its first report must not come before them. */
    public boolean hasGreeted(int sender) {
        return !peer(sender).isNew;
    }

    public void onNote(int sender, Note note) {
        Note kept = peer(sender).note;
        hasWork |= wanted || note.flags != kept.flags || note.importantSerial != kept.importantSerial;
        kept.copy(note);
        kept.sender = sender;
        wanted |= note.has(Note.ASKS);
    }

    /** Once wanted, notes stay so until the next tick, since faults come in bursts. */
    public void tick() {
        boolean before = wanted;
        wanted = false;
        for (int i = 0; i < peers.size(); i++) {
            wanted |= peers.get(i).note.has(Note.ASKS);
        }
        hasWork |= wanted != before;
    }

    public void flush() {
        if (hasWork) {
            hasWork = false;
            for (int i = 0; i < peers.size(); i++) {
                hasWork |= peers.get(i).up && !serve(peers.get(i));
            }
        }
    }

    /** Says whether there was room for all that is due. */
    private boolean serve(Peer peer) {
        if (peer.toldWanted != wanted) {
            if (!outlet.hasLinkRoom(peer.node)) {
                return false;
            }
            peer.toldWanted = wanted;
            outlet.sendWanted(peer.node, wanted);
        }
        for (int i = 0; (peer.isNew || peer.note.has(Note.SUBSCRIBES)) && i < peers.size(); i++) {
            Note note = peers.get(i).note;
            long needed = peer.isNew || peer.note.has(Note.ASKS) ? note.serial : note.importantSerial;
            if (needed > peer.given[note.sender] && (peer.isNew || note.sender != peer.node)) {
                if (!outlet.hasLinkRoom(peer.node)) {
                    return false;
                }
                peer.given[note.sender] = note.serial;
                outlet.sendNote(peer.node, note);
            }
        }
        peer.isNew = false;
        return true;
    }
}
