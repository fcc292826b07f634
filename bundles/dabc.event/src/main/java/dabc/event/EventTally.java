package dabc.event;

import java.util.Map;

/** Adds up a format's own figures for {@code dabc events info}. One thread uses it. */
public interface EventTally {
    /** @param event one of this format's cursors */
    void add(Event event);

    /** Numbers or plain words, in the order to print. One with the name of a common figure replaces that. */
    Map<String, Object> figures();
}
