package dabc.core.internal.log;

import dabc.core.Log;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** Decides which messages are shown, and sums up the rest. The log's thread only. */
final class Folder {
    record Message(Log.Level level, String source, String text) {}

    /** How long a message that was shown is not shown again. */
    private static final long REPEAT_NS = 10_000_000_000L;

    /** How often a kind of message is shown once it has passed the limit. */
    private static final long THROTTLE_NS = 500_000_000L;

    private static final int MOST_KINDS = 1000;
    private static final Pattern NUMBERS = Pattern.compile("\\d+");

    /** Messages that differ only in their numbers, and so most likely come from one line of code. */
    private static final class Kind {
        Message last;
        long shownAtNs;
        long count;
        long folded;

        Kind(Message first) {
            last = first;
        }
    }

    private final Map<Message, Kind> kinds = new HashMap<>();
    private final Consumer<Message> out;
    private final int limit;

    Folder(int limit, Consumer<Message> out) {
        this.limit = limit;
        this.out = out;
    }

    void accept(Message message, long nowNs) {
        if (kinds.size() >= MOST_KINDS) {
            flush(nowNs, true);
            kinds.clear();
        }
        Message shape = new Message(
                message.level(),
                message.source(),
                NUMBERS.matcher(message.text()).replaceAll("#"));
        Kind kind = kinds.computeIfAbsent(shape, unused -> new Kind(message));
        long quietNs = nowNs - kind.shownAtNs;
        // An info such as "Running" tells of a change, so it is shown again even if it is the same.
        boolean repeat = kind.count > 0 && message.equals(kind.last) && message.level() != Log.Level.INFO;
        kind.count++;
        kind.last = message;
        if ((repeat && quietNs < REPEAT_NS) || (kind.count > limit && quietNs < THROTTLE_NS)) {
            kind.folded++;
        } else {
            show(kind, kind.folded + 1, nowNs);
        }
    }

    /** Shows the sums that have waited long enough, or all of them. */
    void flush(long nowNs, boolean all) {
        for (Kind kind : kinds.values()) {
            if (kind.folded > 0 && (all || nowNs - kind.shownAtNs >= REPEAT_NS)) {
                show(kind, kind.folded, nowNs);
            }
        }
    }

    private void show(Kind kind, long times, long nowNs) {
        Message last = kind.last;
        String sum = kind.folded == 0 ? "" : " [" + times + " more like this]";
        out.accept(new Message(last.level(), last.source(), last.text() + sum));
        kind.folded = 0;
        kind.shownAtNs = nowNs;
    }
}
