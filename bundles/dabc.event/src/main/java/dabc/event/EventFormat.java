package dabc.event;

import dabc.core.Buffer;
import dabc.core.DabcName;
import dabc.core.Key;
import dabc.event.file.FileLayout;
import java.util.List;
import java.util.Optional;

/**
 * All that is known of one kind of events. It is a service whose {@link DabcName} is {@link #PREFIX} and its {@link
 * #name()}, as in {@code format:mbs}. Any thread may use it.
 */
public interface EventFormat {
    String PREFIX = "format:";

    /** The setting by which a part that serves any format is told which one. */
    Key<String> KEY = Key.ofText("Format", "mbs", "The format of the events");

    /** In lower case, as in {@code mbs}. */
    String name();

    /** The {@link Buffer#type()} of buffers that hold whole events, back to back in each segment. */
    int bufferType();

    /** The width of {@link Event#number()}, from 8 to 64. */
    int numberBits();

    /** No longer event is read or built. */
    int maxEventBytes();

    EventCursor newCursor();

    EventComposer newComposer();

    FileLayout fileLayout();

    /** For figures beyond events, bytes, first, last, gaps and CRC. */
    default Optional<EventTally> newTally() {
        return Optional.empty();
    }

    /** For a format that has a network protocol. */
    default Optional<EventServers> servers() {
        return Optional.empty();
    }

    /**
     * Whether an event holds all the data of another copy of it, which a merge may then leave out. Both are cursors of
     * this format, have one number, and differ. By default only equal copies are left out.
     */
    default boolean includes(Event fuller, Event copy) {
        return false;
    }

    /**
     * A faster way to build, if the format has one, for the time in which these inputs are in step.
     *
     * @param numberBits how many of a number's low bits are compared
     */
    default Optional<BatchComposer> newBatchComposer(
            List<EventInput> inputs, EventOutput output, int numberBits, BatchComposer.Listener listener) {
        return Optional.empty();
    }

    /**
     * An event as a tree. Its root is titled {@code event NUMBER}, and its first fields are {@code trigger} and {@code
     * bytes}. Damage within the event ends the tree, with a {@link EventTree#note()} at the root.
     */
    default EventTree describe(Event event) {
        return EventTree.of(event, root -> describeInto(event, root));
    }

    /** Adds what the event holds to the root of its tree, and may throw where it finds damage. */
    void describeInto(Event event, EventTree root);
}
