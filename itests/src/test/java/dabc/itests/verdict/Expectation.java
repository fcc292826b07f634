package dabc.itests.verdict;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** What the test knows about one run, and the comparison of its verdict with the files. */
final class Expectation {
    private static final int MAX_SHOWN = 10;

    private final int sources;
    private final int firstTrigger;

    /** The triggers that may have passed while the operator wanted no file. */
    private final BitSet mayBeUnrecorded = new BitSet();

    private int unrecordedFrom;
    private boolean recording;
    private boolean disturbed;

    /** @param recording whether the setup asks for a file */
    Expectation(int sources, int firstTrigger, boolean recording) {
        this.sources = sources;
        this.firstTrigger = firstTrigger;
        this.recording = recording;
        unrecordedFrom = firstTrigger;
    }

    boolean isRecording() {
        return recording;
    }

    /** Something has gone wrong, so the run need not be complete, and commands may fail. */
    void disturb() {
        disturbed = true;
    }

    boolean isDisturbed() {
        return disturbed;
    }

    /** @param written the events on disk before the command was given; all later ones may miss the file */
    void fileStopped(List<List<Fragment>> written, int triggers) {
        if (recording) {
            BitSet underWay = new BitSet();
            underWay.set(firstTrigger, triggers);
            written.forEach(event -> underWay.clear(event.get(0).trigger()));
            mayBeUnrecorded.or(underWay);
            unrecordedFrom = triggers;
        }
        recording = false;
    }

    /** @param triggers how many had been ordered when the file was open */
    void fileStarted(int triggers) {
        if (!recording) {
            mayBeUnrecorded.set(unrecordedFrom, triggers);
        }
        recording = true;
    }

    /**
     * @param dueTriggers how many triggers had reached the sockets when the run was told to end
     * @param duplicatesReported whether a sender has said that some events may be written twice
     */
    void check(JsonNode record, List<List<Fragment>> onDisk, int dueTriggers, boolean duplicatesReported) {
        String verdict = record.get("verdict").asText();
        if (!disturbed) {
            assertThat(verdict + " " + record.get("reasons"))
                    .as("nothing went wrong")
                    .isEqualTo("complete []");
        }
        assertThat(record.at("/balance/unchecked")).as("unchecked parts").isEmpty();
        if (!verdict.equals("complete")) {
            assertThat(record.get("reasons")).as("reasons for " + verdict).isNotEmpty();
            return;
        }
        fileStarted(dueTriggers);
        List<List<Fragment>> events = onDisk.stream()
                .filter(event -> event.get(0).trigger() >= firstTrigger)
                .toList();
        assertThat(record.get("events").asInt()).as("the record's events").isEqualTo(events.size());
        checkEvents(events, dueTriggers, duplicatesReported);
        checkMissing(record, events, dueTriggers, duplicatesReported);
    }

    private void checkEvents(List<List<Fragment>> events, int dueTriggers, boolean duplicatesReported) {
        assertNone(
                "events that mix triggers",
                events.stream()
                        .filter(event -> event.stream()
                                .anyMatch(each -> each.trigger() != event.get(0).trigger()))
                        .toList());
        assertNone(
                "events that lack a source",
                events.stream()
                        .filter(event -> event.size() != sources && event.get(0).trigger() < dueTriggers)
                        .toList());
        Set<Fragment> seen = new HashSet<>();
        assertNone(
                "fragments written twice",
                events.stream()
                        .flatMap(List::stream)
                        .filter(fragment -> !seen.add(fragment) && !duplicatesReported)
                        .toList());
    }

    private void checkMissing(JsonNode record, List<List<Fragment>> events, int dueTriggers, boolean duplicates) {
        List<BitSet> written =
                IntStream.range(0, sources).mapToObj(id -> new BitSet()).toList();
        events.forEach(event -> event.forEach(each -> written.get(each.source()).set(each.trigger())));
        List<Fragment> missing = new ArrayList<>();
        for (int source = 0; source < sources; source++) {
            // A source that sends on during DoHalt is cut off somewhere, but has no hole before that.
            int end = Math.max(dueTriggers, written.get(source).length());
            for (int trigger = firstTrigger; trigger < end; trigger++) {
                if (!written.get(source).get(trigger)) {
                    missing.add(new Fragment(source, trigger));
                }
            }
        }
        assertNone(
                "missing fragments",
                missing.stream()
                        .filter(fragment -> !mayBeUnrecorded.get(fragment.trigger()))
                        .toList());
        long notRecorded = 0;
        for (JsonNode row : record.at("/balance/rows")) {
            notRecorded += row.path("notRecorded").asLong();
        }
        assertThat((long) missing.size())
                .as("fragments that are in no file, against those that the record calls not recorded")
                .isBetween(duplicates ? 0 : notRecorded * sources, notRecorded * sources);
    }

    private static void assertNone(String what, List<?> found) {
        assertThat(found.stream().limit(MAX_SHOWN))
                .as("the run is called complete, but has %d %s", found.size(), what)
                .isEmpty();
    }
}
