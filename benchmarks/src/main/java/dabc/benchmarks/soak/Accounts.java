package dabc.benchmarks.soak;

import dabc.benchmarks.Bench;
import dabc.core.control.Member;
import dabc.mbs.EventView;
import dabc.mbs.SubeventView;
import dabc.mbs.internal.cli.EventScanner;
import dabc.mbs.internal.cli.Figures;
import java.io.IOException;
import java.util.BitSet;
import java.util.List;
import java.util.regex.MatchResult;

/** What the builders wrote, set against what the readers made. */
final class Accounts {
    private static final String FILES = "Builder*.lmd";
    private static final String WINDOW = "of the events (\\d+) to (\\d+), some may be written twice";
    private static final int SUBEVENTS = 4;

    private final Bench bench;
    private final Findings findings;
    private final long events;
    private final BitSet seen = new BitSet();
    private final BitSet twice = new BitSet();
    private final SubeventView subevent = new SubeventView();
    private long written;
    private long wrong;

    Accounts(Bench bench, Findings findings, long events) {
        this.bench = bench;
        this.findings = findings;
        this.events = events;
    }

    /** Does what an operator would do after such a run, with the same commands. */
    void check(Cluster cluster) throws IOException, InterruptedException {
        bench.run(Bench.DABC, "lmd", "recover", FILES);
        new EventScanner(this::note).scan(List.of(bench.folder().resolve(FILES).toString()));
        findings.expect(
                wrong == 0,
                "%d of the %d written events lack a subevent or have another's data".formatted(wrong, written));
        checkDuplicates(cluster);
        checkMerged();
        checkRecord();
    }

    private boolean note(EventView event) {
        written++;
        int whole = 0;
        for (subevent.reset(event); subevent.next(); ) {
            whole += subevent.procId() == whole && subevent.word(0) == (int) event.number() ? 1 : 0;
        }
        if (whole != SUBEVENTS || event.number() > events) {
            wrong++;
        } else {
            (seen.get((int) event.number()) ? twice : seen).set((int) event.number());
        }
        return true;
    }

    private void checkDuplicates(Cluster cluster) throws IOException {
        BitSet unreported = (BitSet) twice.clone();
        int windows = 0;
        for (Member reader : Cluster.READERS) {
            for (MatchResult window : bench.awaitLog(cluster.logName(reader), WINDOW, 0)) {
                unreported.clear(Integer.parseInt(window.group(1)), Integer.parseInt(window.group(2)) + 1);
                windows++;
            }
        }
        findings.expect(
                unreported.isEmpty(),
                "%d events were written twice, %d of them outside the %d reported windows"
                        .formatted(twice.cardinality(), unreported.cardinality(), windows));
    }

    private void checkMerged() throws IOException, InterruptedException {
        bench.run(Bench.DABC, "lmd", "merge", "-o", "all.lmd", FILES);
        Figures merged = Figures.of(List.of(bench.folder().resolve("all.lmd").toString()));
        findings.expect(
                merged.events() == events
                        && merged.contents().first() == 1
                        && merged.gaps() == 0
                        && merged.subevents() == SUBEVENTS * events,
                "Of %d events, the merged file has %d, from %d to %d with %d gaps"
                        .formatted(
                                events,
                                merged.events(),
                                merged.contents().first(),
                                merged.contents().last(),
                                merged.gaps()));
    }

    private void checkRecord() throws IOException, InterruptedException {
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
