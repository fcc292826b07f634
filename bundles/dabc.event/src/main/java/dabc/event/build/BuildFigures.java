package dabc.event.build;

import dabc.core.Alarm;
import dabc.core.Counter;
import dabc.core.Counter.Kind;
import dabc.core.Log;
import dabc.core.Parameter;
import java.util.List;

/** A builder's counters and alarms, which its module publishes. Every fragment that is taken is used or dropped. */
public final class BuildFigures {
    public final Counter built = new Counter("EventsBuilt", Kind.BUILT, "events", "Events sent to the outputs");
    public final Counter incomplete =
            new Counter("EventsIncomplete", "events", "Events that lacked an input, whether kept or dropped");
    final Counter dropped =
            new Counter("EventsDropped", Kind.NOTED, "events", "Incomplete events that BuildCompleteEvents dropped");
    final Counter outOfOrder =
            new Counter("EventsOutOfOrder", "events", "Events whose number was not above that of the one before");
    final Counter mismatches =
            new Counter("TriggerMismatches", "events", "Events whose inputs named different triggers");
    final Counter mixed = new Counter(
            "EventsMixed",
            Kind.FAULT,
            "events",
            "Events that may mix two triggers, as their inputs named different ones while CheckTriggers was on");
    final Counter strays = new Counter(
            "EventsAlone", "events", "Incomplete events whose own number was stray, repeated, late or restarted alone");
    final Counter raggedStart = new Counter(
            "EventsAtRaggedStart", Kind.NOTED, "events", "Events that lacked an input only because it began later");
    final Counter raggedEnd = new Counter(
            "EventsAtRaggedEnd", Kind.NOTED, "events", "Events that lacked an input only because DoHalt had ended it");
    final Counter lost = new Counter(
            "FragmentsLost", Kind.FAULT, "events", "Input events that were missing, but not at a ragged start or end");
    final Counter used = new Counter("FragmentsUsed", Kind.USED, "events", "Input events that went into built events");
    final Counter unused =
            new Counter("FragmentsDropped", Kind.LEFT_OUT, "events", "Input events that went into dropped events");

    /** For the module to count what its inputs still hold when it is closed. */
    public final Counter unbuilt =
            new Counter("FragmentsUnbuilt", Kind.LOST, "events", "Input events that were still waiting after DoHalt");

    final Log log;
    final Alarm silence;
    final Alarm noData;
    final Alarm gaps;
    final Alarm badNumbers;
    final Alarm badTriggers;

    public BuildFigures(Log log) {
        this.log = log;
        silence = new Alarm("SilentInput", "An input has no data while others have", log);
        noData = new Alarm("NoData", "All inputs are silent, and not after a stop trigger", log);
        gaps = new Alarm("IncompleteEvents", "Events are being built without all inputs", log);
        badNumbers = new Alarm("BadEventNumbers", "An input's numbers are out of sequence", log);
        badTriggers = new Alarm("BadTriggers", "Inputs name different triggers for one event number", log);
    }

    /** What every builder has. */
    public List<Parameter> common() {
        return List.of(built, incomplete, outOfOrder, strays, raggedStart, raggedEnd, lost, gaps, badNumbers);
    }

    /** For a builder that waits for its inputs itself. */
    public List<Parameter> ofSilence() {
        return List.of(silence, noData);
    }

    /** For a builder whose fragments are the events that its ports count. */
    public List<Parameter> ofFragments() {
        return List.of(dropped, mismatches, mixed, used, unused, unbuilt, badTriggers);
    }

    /** Writes the closing lines of the log. */
    public void sumUp() {
        String summary = built.get() + " events built";
        if (incomplete.get() == 0) {
            log.info(summary + ", all complete");
            return;
        }
        log.warn(summary + "; " + incomplete.get() + " lacked an input and were "
                + (dropped.get() > 0 ? "dropped" : "kept")
                + share(raggedStart, " at a ragged start, which is no loss")
                + share(raggedEnd, " at a ragged end, which is no loss")
                + share(strays, " for a fault in their own numbers"));
    }

    private static String share(Counter counter, String cause) {
        return counter.get() == 0 ? "" : ", " + counter.get() + " of them" + cause;
    }
}
