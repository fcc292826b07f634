package dabc.core.internal.runs;

import dabc.core.Command;
import dabc.core.Key;
import dabc.core.Values;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Where a worker's shares wait for the controller. The controller asks, since it may always command its workers. */
final class ShareDesk {
    static final Key<String> RUN = Key.ofText("Run", "", "The id of the run that has begun");
    static final Key<Long> NUMBER = Key.ofLong("Number", 0, "Its number");
    static final Key<String> RECORD = Key.ofText("Record", "", "Where its record is");
    static final Key<Boolean> ALWAYS = Key.ofBoolean("Always", true, "Answer even if only the figures have changed");
    static final Key<Long> AGE =
            Key.ofLong("Age", 0, "How long ago the controller was configured").unit("ms");
    static final Command COMMAND = Command.of(
            "RunShare", "For the controller: this node's part of the run's record", RUN, NUMBER, RECORD, ALWAYS, AGE);

    private static final int MOST_KEPT = 8;

    /** A controller that has not asked for so long is not waited for. A busy disk can keep it for seconds. */
    private static final long PATIENCE_NS = TimeUnit.SECONDS.toNanos(8);

    private static final class Kept {
        final Ledger ledger;
        RunTag tag = RunTag.NONE;
        long revisionSent = -1;

        Kept(Ledger ledger) {
            this.ledger = ledger;
        }

        boolean hasNews() {
            return ledger.revision() != revisionSent;
        }
    }

    private final Deque<Kept> kept = new ArrayDeque<>();
    private long askedNs = System.nanoTime() - PATIENCE_NS;

    synchronized void add(Ledger ledger) {
        if (kept.size() == MOST_KEPT) {
            kept.removeFirst();
        }
        kept.add(new Kept(ledger));
        // The controller that starts this node will ask, though it has not yet.
        askedNs = System.nanoTime();
    }

    synchronized long number() {
        return kept.isEmpty() ? 0 : kept.getLast().tag.number();
    }

    /** Without a run the controller only asks whether one is under way. */
    Values answer(Values question) {
        List<Object> shares = new ArrayList<>();
        for (Kept each : choose(question)) {
            Share share = each.ledger.share();
            shares.add(each.tag.toJson(share.toJson()).asMap());
            if (share.node().ended() != null) {
                each.ledger.deleteFileNotes();
            }
        }
        return shares.isEmpty()
                ? Values.NONE
                : Values.of(
                        RunList.VALUE,
                        Json.compact(new Fields().put("shares", shares).asMap()));
    }

    private synchronized List<Kept> choose(Values question) {
        RunTag asking = new RunTag(question.get(RUN), question.get(NUMBER), question.get(RECORD));
        boolean always = question.get(ALWAYS);
        // What ended without a controller must not be taken for a part of its next run.
        Instant configured = Ledger.now().minusMillis(question.get(AGE));
        kept.removeIf(each -> each.tag.id().isEmpty() && each.ledger.endedBefore(configured));
        if (asking.id().isEmpty()) {
            return kept.stream().filter(each -> !each.ledger.hasEnded()).toList();
        }
        askedNs = System.nanoTime();
        List<Kept> chosen = kept.stream()
                .filter(each -> each.tag.id().isEmpty() || each.tag.id().equals(asking.id()))
                .filter(each -> always || each.hasNews() || !each.tag.equals(asking))
                .toList();
        for (Kept each : chosen) {
            each.tag = asking;
            each.revisionSent = each.ledger.revision();
        }
        return chosen;
    }

    synchronized void answered() {
        notifyAll();
    }

    /** Before the process ends: gives a controller that is there the time to fetch the last figures. */
    synchronized void awaitCollection() throws InterruptedException {
        long deadlineNs = askedNs + PATIENCE_NS;
        while (!kept.isEmpty() && kept.getLast().hasNews() && deadlineNs - System.nanoTime() > 0) {
            TimeUnit.NANOSECONDS.timedWait(this, deadlineNs - System.nanoTime());
        }
    }
}
