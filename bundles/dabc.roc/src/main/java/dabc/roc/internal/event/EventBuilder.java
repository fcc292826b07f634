package dabc.roc.internal.event;

import dabc.core.Counter;
import dabc.mbs.EventWriter;
import dabc.mbs.Mbs;
import dabc.roc.MessageView;
import dabc.roc.internal.format.Messages;
import java.util.List;

/** Makes one event of the slices that open with the same sync, lowest number first. */
final class EventBuilder {
    private static final int HALF_RANGE = (Messages.SYNC_MASK + 1) / 2;
    private static final int NONE = -1;

    final Counter built = new Counter("EventsBuilt", "events", "Events built; also the next event's number");
    final Counter incomplete =
            new Counter("EventsIncomplete", "events", "Events that lack a board, or whose boards end them differently");

    private final Slicer[] inputs;
    private final EventWriter writer;

    // One bit for each input.
    private int excused;
    private int behind;
    private int delivered;

    /** The last sync that was built. Numbers are ordered by how far they lie ahead of it, which carries the wrap. */
    private int reference = NONE;

    EventBuilder(List<Slicer> inputs, EventWriter writer) {
        this.inputs = inputs.toArray(Slicer[]::new);
        this.writer = writer;
    }

    /** Builds without this input, until it has a slice again. The others then wait for it to catch up. */
    void excuse(int input) {
        excused |= 1 << input;
        behind |= 1 << input;
    }

    /** Whether this input has had a closed slice since the last call. */
    boolean hasDelivered(int input) {
        boolean lately = inputs[input].isClosed() || (delivered & 1 << input) != 0;
        delivered &= ~(1 << input);
        return lately;
    }

    void run() {
        while (buildNext()) {
            built.increment();
        }
    }

    private boolean buildNext() {
        int present = 0;
        boolean allOpen = true;
        for (int i = 0; i < inputs.length; i++) {
            Slicer input = inputs[i];
            input.advance();
            if (input.isClosed()) {
                excused &= ~(1 << i);
                if (isOutOfSequence(i)) {
                    return write(1 << i);
                }
                behind &= ~(1 << i);
            }
            if (!input.hasEnded() && (excused & 1 << i) == 0) {
                present |= 1 << i;
                allOpen &= input.isOpen() && (behind & 1 << i) == 0;
            }
        }
        return present != 0 && allOpen && buildLowest(present);
    }

    /** A garbled sync number, or an excused input that is behind, would otherwise wait until the numbers wrap. */
    private boolean isOutOfSequence(int index) {
        if (reference == NONE) {
            return false;
        }
        int opening = ahead(inputs[index].openingNumber(), reference);
        return ahead(inputs[index].closingNumber(), reference) < opening
                || ((behind & 1 << index) != 0 && (opening == 0 || opening >= HALF_RANGE));
    }

    private boolean buildLowest(int present) {
        int origin = reference == NONE
                ? inputs[Integer.numberOfTrailingZeros(present)].openingNumber() - HALF_RANGE
                : reference;
        int lowest = Integer.MAX_VALUE;
        int members = 0;
        boolean allClosed = true;
        for (int i = 0; i < inputs.length; i++) {
            int distance = ahead(inputs[i].openingNumber(), origin);
            if ((present & 1 << i) != 0 && distance <= lowest) {
                members = (distance == lowest ? members : 0) | 1 << i;
                allClosed = (distance < lowest || allClosed) && inputs[i].isClosed();
                lowest = distance;
            }
        }
        if (!allClosed || !write(members)) {
            return false;
        }
        reference = (origin + lowest) & Messages.SYNC_MASK;
        return true;
    }

    private static int ahead(int number, int origin) {
        return (number - origin) & Messages.SYNC_MASK;
    }

    private boolean write(int members) {
        int bytes = 0;
        for (int i = 0; i < inputs.length; i++) {
            bytes += (members & 1 << i) == 0 ? 0 : Mbs.SUBEVENT_HEADER_BYTES + inputs[i].size();
        }
        if (!writer.beginEvent(built.get(), Mbs.TRIGGER_ORDINARY, bytes)) {
            return false;
        }
        int masterCloses = (members & 1) == 0 ? NONE : inputs[0].closingNumber();
        boolean complete = true;
        for (int i = 0; i < inputs.length; i++) {
            Slicer input = inputs[i];
            boolean member = (members & 1 << i) != 0;
            boolean matches = member && input.closingNumber() == masterCloses;
            complete &= matches;
            if (member) {
                int procId = matches ? MessageView.PROCID_RAW : MessageView.PROCID_UNMATCHED;
                input.moveTo(writer.data(), writer.addSubevent(procId | input.roc() << 16, input.size()));
            }
        }
        writer.endEvent();
        delivered |= members;
        incomplete.add(complete ? 0 : 1);
        return true;
    }
}
