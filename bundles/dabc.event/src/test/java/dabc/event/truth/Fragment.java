package dabc.event.truth;

import dabc.event.Event;

/** What a source sent, and the trigger that it truly belongs to. The serial is its place in its source. */
public record Fragment(int source, int serial, int triggerId, long number, Event.Role role) {
    @Override
    public String toString() {
        return "s" + source + "[" + serial + "] of trigger " + triggerId + " as " + number
                + (role == Event.Role.DATA ? "" : " " + role);
    }
}
