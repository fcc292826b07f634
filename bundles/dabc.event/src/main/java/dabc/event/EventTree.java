package dabc.event;

import dabc.core.DabcException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;

/**
 * An event, or a part of one, as people read it: a title, named fields, payload words, decoded lines and children. A
 * format fills it in {@link EventFormat#describeInto}. One thread uses it.
 *
 * <p>A tree stays small for any event: payload is not copied, and what is past {@link #MAX_NODES} or {@link #MAX_LINES}
 * is left out, with a {@link #note()}.
 */
public final class EventTree {
    /** In a whole tree, besides its root. */
    public static final int MAX_NODES = 10_000;

    /** In a whole tree. */
    public static final int MAX_LINES = 100_000;

    /** A value from a header, as in {@code trigger 1}. */
    public record Field(String name, String value) {}

    /** A view on payload, which is valid as long as the event is. */
    public static final class Words {
        private static final Words NONE = new Words(ByteBuffer.allocate(0), Integer.BYTES);

        private final ByteBuffer bytes;
        private final int wordBytes;

        private Words(ByteBuffer bytes, int wordBytes) {
            this.bytes = bytes;
            this.wordBytes = wordBytes;
        }

        /** The last word is shorter than the others if the payload ends within it. */
        public int count() {
            return (bytes.limit() + wordBytes - 1) / wordBytes;
        }

        /** Unsigned. */
        public long get(int index) {
            int size = sizeOf(index);
            long word = 0;
            for (int i = 0; i < size; i++) {
                int next = bytes.order() == ByteOrder.BIG_ENDIAN ? i : size - 1 - i;
                word = word << Byte.SIZE | Byte.toUnsignedLong(bytes.get(index * wordBytes + next));
            }
            return word;
        }

        /** Two digits for each byte. */
        public String hex(int index) {
            return HexFormat.of().toHexDigits(get(index), 2 * sizeOf(index));
        }

        private int sizeOf(int index) {
            return Math.min(wordBytes, bytes.limit() - Objects.checkIndex(index, count()) * wordBytes);
        }
    }

    /** What the nodes of one tree may still add. */
    private static final class Budget {
        int nodes = MAX_NODES;
        int lines = MAX_LINES;
        boolean wantsLines = true;
    }

    private final String title;
    private final Budget budget;
    private final List<Field> fields = new ArrayList<>();
    private final List<String> lines = new ArrayList<>();
    private final List<EventTree> children = new ArrayList<>();
    private Words words = Words.NONE;
    private int omittedChildren;
    private int omittedLines;
    private String damage = "";

    private EventTree(String title, Budget budget) {
        this.title = title;
        this.budget = budget;
    }

    /**
     * A tree without those limits, for printing an event in full.
     *
     * @param wantsLines false to have the payload as words only
     */
    public static EventTree whole(EventFormat format, Event event, boolean wantsLines) {
        Budget budget = new Budget();
        budget.nodes = Integer.MAX_VALUE;
        budget.lines = wantsLines ? Integer.MAX_VALUE : 0;
        budget.wantsLines = wantsLines;
        return of(event, budget, root -> format.describeInto(event, root));
    }

    static EventTree of(Event event, Consumer<EventTree> description) {
        return of(event, new Budget(), description);
    }

    private static EventTree of(Event event, Budget budget, Consumer<EventTree> description) {
        EventTree root = new EventTree("event " + Long.toUnsignedString(event.number()), budget);
        root.addField("trigger", event.trigger()).addField("bytes", event.size());
        try {
            description.accept(root);
        } catch (RuntimeException e) {
            // A plug-in that trips over one event must not hide that event or the next ones.
            root.damage = DabcException.describe(e);
        }
        return root;
    }

    /** As in {@code event 17} or {@code subevent}. */
    public String title() {
        return title;
    }

    public List<Field> fields() {
        return Collections.unmodifiableList(fields);
    }

    public Words words() {
        return words;
    }

    /** The payload in words, where the format or a plug-in can decode it. They are shown in place of the words. */
    public List<String> lines() {
        return Collections.unmodifiableList(lines);
    }

    public List<EventTree> children() {
        return Collections.unmodifiableList(children);
    }

    /** What is left out of this node, and why; empty if nothing is. */
    public String note() {
        List<String> notes = new ArrayList<>();
        if (omittedChildren > 0) {
            notes.add(omittedChildren + " more parts are not shown");
        }
        if (omittedLines > 0) {
            notes.add(omittedLines + " more lines are not shown");
        }
        if (!damage.isEmpty()) {
            notes.add("the rest cannot be read: " + damage);
        }
        return String.join("; ", notes);
    }

    /** Gives this node. */
    public EventTree addField(String name, Object value) {
        fields.add(new Field(name, value.toString()));
        return this;
    }

    /**
     * Gives this node.
     *
     * @param offset the index of the payload in {@code data}
     * @param wordBytes from 1 to 8
     */
    public EventTree setWords(ByteBuffer data, int offset, int bytes, int wordBytes, ByteOrder order) {
        if (wordBytes < 1 || wordBytes > Long.BYTES) {
            throw new IllegalArgumentException("a word has 1 to 8 bytes, not " + wordBytes);
        }
        words = new Words(data.duplicate().clear().slice(offset, bytes).order(order), wordBytes);
        return this;
    }

    /** False if lines are ignored, so that the payload need not be decoded. */
    public boolean wantsLines() {
        return budget.wantsLines;
    }

    public void addLine(String line) {
        if (budget.lines > 0) {
            budget.lines--;
            lines.add(line);
        } else if (budget.wantsLines) {
            omittedLines++;
        }
    }

    /** Gives the new child. Past the limit it can be filled like any other, but is not part of the tree. */
    public EventTree addChild(String childTitle) {
        if (budget.nodes == 0) {
            omittedChildren++;
            return new EventTree(childTitle, new Budget());
        }
        budget.nodes--;
        EventTree child = new EventTree(childTitle, budget);
        children.add(child);
        return child;
    }
}
