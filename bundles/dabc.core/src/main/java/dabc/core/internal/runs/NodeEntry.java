package dabc.core.internal.runs;

import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What one node did in a run, from its DoConfigure to its DoHalt. A node that returns gets another entry.
 *
 * @param session tells the entries of one node apart
 * @param details setup, counters and the like, which are only passed on
 */
record NodeEntry(
        String name,
        String host,
        String session,
        Instant started,
        Instant updated,
        @Nullable Instant ended,
        Verdict verdict,
        List<String> reasons,
        Fields details) {

    private static final List<String> OWN_FIELDS =
            List.of("name", "host", "session", "started", "updated", "ended", "verdict", "reasons");

    /** This entry, once it is clear that the node will say no more. */
    NodeEntry abandoned() {
        if (verdict != Verdict.RUNNING) {
            return this;
        }
        String reason = "it died or was cut off; its figures are those of " + updated;
        List<String> all = Stream.concat(reasons.stream(), Stream.of(reason)).toList();
        return new NodeEntry(name, host, session, started, updated, null, Verdict.ABORTED, all, details);
    }

    Fields toJson() {
        Fields json = new Fields()
                .put("name", name)
                .put("host", host)
                .put("session", session)
                .put("started", started)
                .put("updated", updated)
                .put("ended", ended)
                .put("verdict", verdict)
                .put("reasons", reasons);
        details.asMap().forEach(json::put);
        return json;
    }

    static NodeEntry fromJson(Fields json) {
        Fields details = Fields.of(json.asMap(), "a node");
        details.asMap().keySet().removeAll(OWN_FIELDS);
        // A damaged balance is refused now, while the error can name the record or the worker.
        BalanceJson.read(details).ifPresent(balance -> details.put(BalanceJson.FIELD, BalanceJson.write(balance)));
        return new NodeEntry(
                json.text("name"),
                json.text("host"),
                json.text("session"),
                json.time("started"),
                json.time("updated"),
                json.timeOrNull("ended"),
                Verdict.parse(json.text("verdict")),
                json.texts("reasons"),
                details);
    }
}
