package dabc.roc;

import static dabc.roc.internal.format.Messages.bits;

import dabc.mbs.SubeventView;
import dabc.roc.internal.format.Messages;
import java.nio.ByteBuffer;

/**
 * A movable view on the messages of a ROC subevent, raw or calibrated. It follows the epoch markers, and allocates
 * nothing. An accessor's result has a meaning only for the types that it names.
 *
 * <pre>{@code
 * for (message.reset(subevent); message.next(); ) {
 *     if (message.type() == MessageView.Type.HIT) {
 *         spectrum.fill(message.adc());
 *     }
 * }
 * }</pre>
 */
public final class MessageView {
    public enum Type {
        HIT,
        EPOCH,
        SYNC,
        AUX,
        SYSTEM,
        UNKNOWN
    }

    /** The procid of one board's messages from a sync to the next. */
    public static final int PROCID_RAW = 1;

    /** The same, where the first board lacks that interval or ends it with another sync. */
    public static final int PROCID_UNMATCHED = 2;

    /** The procid of all boards' hits and aux messages, in the order of their calibrated times. */
    public static final int PROCID_CALIBRATED = 3;

    private static final ByteBuffer EMPTY = ByteBuffer.allocate(0);

    private ByteBuffer data = EMPTY;
    private int at;
    private int end;
    private long message;
    private int epoch;

    /** Stands before the first message of the subevent that the view shows now. */
    public MessageView reset(SubeventView subevent) {
        return reset(subevent.data(), subevent.payloadOffset(), subevent.payloadOffset() + subevent.payloadSize());
    }

    /** Stands before the first of the messages between these two indexes. The buffer's byte order does not matter. */
    public MessageView reset(ByteBuffer messages, int from, int to) {
        data = messages;
        at = from;
        end = to;
        message = 0;
        epoch = 0;
        return this;
    }

    /** Moves to the next message that is not a filler, if there is one. */
    public boolean next() {
        while (end - at >= Messages.BYTES) {
            message = Messages.read(data, at);
            at += Messages.BYTES;
            if (Messages.type(message) == Messages.EPOCH) {
                epoch = Messages.epochNumber(message);
            }
            if (Messages.type(message) != 0) {
                return true;
            }
        }
        return false;
    }

    /** All 48 bits, with the first byte at the top. */
    public long raw() {
        return message;
    }

    public Type type() {
        return switch (Messages.type(message)) {
            case Messages.HIT -> Type.HIT;
            case Messages.EPOCH -> Type.EPOCH;
            case Messages.SYNC -> Type.SYNC;
            case Messages.AUX -> Type.AUX;
            case Messages.SYSTEM -> Type.SYSTEM;
            default -> Type.UNKNOWN;
        };
    }

    public int roc() {
        return Messages.roc(message);
    }

    /** The number in the last epoch marker, which may be this message. An epoch is 16384 ns. */
    public long epoch() {
        return Integer.toUnsignedLong(epoch);
    }

    /** Hit, sync, aux: the full time, as the message states it. It wraps at 2^46 ns, after 19.5 hours. */
    public long timeNs() {
        return Messages.time(message, epoch);
    }

    /** Hit, sync, aux: the time field alone, in ns. */
    public int timeInEpochNs() {
        return Messages.timeInEpoch(message);
    }

    /** Hit, sync, aux: whether it belongs to the epoch before {@link #epoch()}. */
    public boolean isOfPreviousEpoch() {
        return Messages.isOfPreviousEpoch(message, epoch);
    }

    /** Hit, sync, aux. */
    public int channel() {
        return switch (Messages.type(message)) {
            case Messages.SYNC -> bits(message, 41, 40);
            case Messages.AUX -> bits(message, 41, 35);
            default -> Messages.hitChannel(message);
        };
    }

    /** Hit: the nXYTER, 0 to 3. */
    public int chip() {
        return Messages.chip(message);
    }

    /** Hit. */
    public int adc() {
        return bits(message, 14, 3);
    }

    /** Hit, aux. */
    public boolean isPileUp() {
        return (Messages.type(message) == Messages.AUX ? bits(message, 19, 19) : bits(message, 2, 2)) != 0;
    }

    /** Hit. */
    public boolean isOverflow() {
        return bits(message, 1, 1) != 0;
    }

    /** Epoch. */
    public int missedHits() {
        return bits(message, 7, 0);
    }

    /** Sync: 24 bits. */
    public int syncNumber() {
        return Messages.syncNumber(message);
    }

    /** Sync. */
    public int syncStatus() {
        return bits(message, 1, 0);
    }

    /** Aux. */
    public boolean isFallingEdge() {
        return bits(message, 20, 20) != 0;
    }

    /** System: 1 for start, 2 for stop, 5 for a lost packet. */
    public int systemType() {
        return bits(message, 39, 32);
    }

    /** System: for a lost packet, its id. */
    public long systemData() {
        return Integer.toUnsignedLong(bits(message, 31, 0));
    }

    /** The line that {@code dabc lmd dump} prints. */
    @Override
    public String toString() {
        return "roc " + roc() + "  " + describe();
    }

    private String describe() {
        return switch (type()) {
            case HIT ->
                "hit" + when() + "  chip " + chip() + "  channel " + channel() + "  adc " + adc()
                        + flag(isPileUp(), "pile-up") + flag(isOverflow(), "overflow")
                        + flag(isOfPreviousEpoch(), "previous epoch");
            case EPOCH -> "epoch " + epoch() + "  missed " + missedHits();
            case SYNC -> "sync " + syncNumber() + when() + "  channel " + channel() + "  status " + syncStatus();
            case AUX ->
                "aux" + when() + "  channel " + channel() + (isFallingEdge() ? "  falling" : "  rising")
                        + flag(isPileUp(), "pile-up");
            case SYSTEM -> "system " + systemType() + systemName() + "  data " + systemData();
            case UNKNOWN -> String.format("unknown 0x%012x", message);
        };
    }

    private String when() {
        return "  time " + timeNs() + " ns";
    }

    private String systemName() {
        return switch (systemType()) {
            case Messages.START -> " (start)";
            case Messages.STOP -> " (stop)";
            case Messages.PACKET_LOST -> " (packet lost)";
            default -> "";
        };
    }

    private static String flag(boolean set, String name) {
        return set ? "  " + name : "";
    }
}
