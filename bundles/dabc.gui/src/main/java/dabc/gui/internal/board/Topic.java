package dabc.gui.internal.board;

import java.util.Locale;

/** A list that the API serves at {@code /api/<label>}, and keeps up to date through {@code /api/events}. */
public enum Topic {
    STATUS,
    NODES,
    SERVERS,
    PARAMETERS,
    COMMANDS,
    FLOW,
    ALARMS,
    PANELS,
    LOG;

    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
