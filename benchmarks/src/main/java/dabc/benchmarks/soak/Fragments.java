package dabc.benchmarks.soak;

import dabc.mbs.EventView;
import dabc.mbs.SubeventView;
import dabc.mbs.internal.cli.EventScanner;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;

/** Which fragments of each {@link Source} some files hold. */
final class Fragments {
    private static final int SOURCES = Cluster.READERS.size();

    /** By source, the event numbers. */
    final List<BitSet> seen = Stream.generate(BitSet::new).limit(SOURCES).toList();

    /** The events of which a fragment is there more than once. */
    final BitSet twice = new BitSet();

    /** The events of which some copy has all fragments. */
    final BitSet whole = new BitSet();

    long events;

    /** The sum over all events of the fragments that each lacks. */
    long lacking;

    /** The fragments that are of no source, or in the event of another number. */
    long wrong;

    /** The events whose number is below that of the one before. */
    long outOfOrder;

    private final SubeventView subevent = new SubeventView();
    private long previous;

    /** @param files a name that may have wildcards */
    static Fragments in(Path files) throws InterruptedException {
        Fragments found = new Fragments();
        new EventScanner(found::note).scan(List.of(files.toString()));
        return found;
    }

    private boolean note(EventView event) {
        int number = (int) event.number();
        int present = 0;
        for (subevent.reset(event); subevent.next(); ) {
            if (number < 1 || subevent.procId() >= SOURCES || subevent.word(0) != number) {
                wrong++;
            } else {
                BitSet ofSource = seen.get(subevent.procId());
                (ofSource.get(number) ? twice : ofSource).set(number);
                present++;
            }
        }
        if (present == SOURCES) {
            whole.set(number);
        }
        events++;
        lacking += SOURCES - present;
        outOfOrder += number < previous ? 1 : 0;
        previous = number;
        return true;
    }
}
