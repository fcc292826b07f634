package dabc.benchmarks.soak;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dabc.benchmarks.Bench;
import dabc.core.control.Member;
import java.io.IOException;
import java.util.BitSet;
import java.util.List;
import java.util.regex.MatchResult;

/** What the builders wrote and the record says, set against what the sources sent. */
final class Accounts {
    private static final String FILES = "Builder*.lmd";
    private static final String WINDOW = "of the events (\\d+) to (\\d+), some may be written twice";

    private final Bench bench;
    private final Findings findings;
    private final Cluster cluster;

    Accounts(Bench bench, Findings findings, Cluster cluster) {
        this.bench = bench;
        this.findings = findings;
        this.cluster = cluster;
    }

    /** Does what an operator would do after such a run, with the same commands. */
    void check() throws IOException, InterruptedException {
        bench.run(Bench.DABC, "lmd", "recover", FILES);
        Fragments written = Fragments.in(bench.folder().resolve(FILES));
        findings.expect(
                written.wrong == 0,
                "%d fragments in the %d written events have another's data".formatted(written.wrong, written.events));
        JsonNode record = new ObjectMapper().readTree(bench.run(Bench.DABC, "runs", "show", "--json"));
        for (Member reader : Cluster.READERS) {
            checkMissing(reader, written.seen.get(Cluster.READERS.indexOf(reader)), record);
        }
        checkCountedLosses(record);
        checkDuplicates(written.twice);
        checkMerged(written);
        checkVerify(written.events);
    }

    /** A reader that died loses at most what it had been sent and the builders had not confirmed. */
    private void checkMissing(Member reader, BitSet seen, JsonNode record) {
        Source source = cluster.source(reader);
        List<Source.Connection> connections = source.connections();
        long missing = source.sent() - (long) seen.get(1, source.sent() + 1).cardinality();
        long explained = 0;
        for (Source.Connection broken :
                connections.subList(0, cluster.wasKilled(reader) ? connections.size() - 1 : 0)) {
            long sent = broken.last + 1L - broken.first;
            long arrived = seen.get(broken.first, broken.last + 1).cardinality();
            explained += Math.min(sent - arrived, sent - broken.confirmed);
        }
        findings.expect(
                missing == explained,
                "%s: of %d fragments in %d connections, %d are missing, of which %d were under way when it died"
                        .formatted(reader.name(), source.sent(), connections.size(), missing, explained));
        if (missing > 0) {
            String verdict = record.path("verdict").asText();
            boolean named = record.path("reasons").toString().contains(reader.name() + ": it died");
            findings.expect(
                    named && verdict.equals("incomplete"),
                    "The run is %s, and %s the death of %s"
                            .formatted(verdict, named ? "names" : "does not name", reader.name()));
        }
    }

    /** The last figures of a builder that was killed are too old to be compared. */
    private void checkCountedLosses(JsonNode record) throws InterruptedException {
        for (JsonNode node : record.path("nodes")) {
            if (node.path("name").asText().startsWith("Builder") && node.hasNonNull("ended")) {
                long lacking = 0;
                for (JsonNode file : record.path("files")) {
                    if (file.path("session").equals(node.path("session"))) {
                        lacking += Fragments.in(
                                        bench.folder().resolve(file.path("path").asText()))
                                .lacking;
                    }
                }
                long counted =
                        node.path("counters").path("Builder/FragmentsLost").asLong();
                findings.expect(
                        counted == lacking,
                        "%s: its events lack %d fragments, and the record counts %d"
                                .formatted(node.path("name").asText(), lacking, counted));
            }
        }
    }

    private void checkDuplicates(BitSet twice) throws IOException {
        BitSet unreported = (BitSet) twice.clone();
        int windows = 0;
        for (Member reader : Cluster.READERS) {
            for (String log : cluster.allLogNames(reader)) {
                for (MatchResult window : bench.awaitLog(log, WINDOW, 0)) {
                    unreported.clear(Integer.parseInt(window.group(1)), Integer.parseInt(window.group(2)) + 1);
                    windows++;
                }
            }
        }
        findings.expect(
                unreported.isEmpty(),
                "%d events were written twice, %d of them outside the %d reported windows"
                        .formatted(twice.cardinality(), unreported.cardinality(), windows));
    }

    /** Two copies of an event both stay if each has a fragment that the other lacks. */
    private void checkMerged(Fragments written) throws IOException, InterruptedException {
        bench.run(Bench.DABC, "lmd", "merge", "-o", "all.lmd", FILES);
        Fragments merged = Fragments.in(bench.folder().resolve("all.lmd"));
        boolean same = merged.seen.equals(written.seen);
        merged.twice.and(written.whole);
        findings.expect(
                same && merged.outOfOrder == 0 && merged.twice.isEmpty(),
                "The merged file has %d events with %s fragments; %d are out of order, and %d whole ones doubled"
                        .formatted(
                                merged.events,
                                same ? "the same" : "other",
                                merged.outOfOrder,
                                merged.twice.cardinality()));
    }

    private void checkVerify(long written) throws IOException, InterruptedException {
        long runs = bench.run(Bench.DABC, "runs", "list").lines().skip(1).count();
        findings.expect(runs == 1, "The folder has %d run record(s)".formatted(runs));
        int exitCode =
                bench.start("verify.log", List.of(Bench.DABC, "runs", "verify")).waitFor();
        bench.log("verify.log")
                .lines()
                .filter(line -> !line.startsWith("OK"))
                .forEach(line -> System.out.println("       " + line));
        long read = Long.parseLong(bench.awaitLog("verify.log", "(\\d+) events were read", 1)
                .get(0)
                .group(1));
        findings.expect(
                exitCode == 0 && read == written,
                "runs verify exits with %d, and its files hold %d of the %d written events"
                        .formatted(exitCode, read, written));
    }
}
