package dabc.benchmarks.soak;

import dabc.benchmarks.Bench;
import dabc.benchmarks.Control;
import dabc.core.DabcException;
import dabc.core.control.Member;
import java.io.IOException;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.List;
import java.util.Locale;
import java.util.Random;

/**
 * A BNET whose readers, builders and controller are killed and return at random, and whose plug-in is replaced. The arguments
 * are the minutes and the seed. It exits with 1 unless every event is accounted for and memory is flat.
 */
public final class SoakBenchmark {
    private static final int MEMORY_SAMPLES = 6;
    private static final double USUAL_RATE = 5000;

    /** About 1 GB, and twice as much again for the merge. A longer soak has a lower rate. */
    private static final double MOST_EVENTS = 5e6;

    private static final Member SURVIVOR = Cluster.BUILDERS.get(0);
    private static final List<Member> SURVIVORS = List.of(Cluster.READERS.get(0), SURVIVOR);
    private static final List<Member> VICTIMS =
            Cluster.ALL.stream().filter(node -> !SURVIVORS.contains(node)).toList();

    private final Bench bench;
    private final Cluster cluster;
    private final Random random;
    private final Findings findings = new Findings();
    private int kills;
    private int replacements;

    private SoakBenchmark(Bench bench, Control control, long seed) throws IOException {
        this.bench = bench;
        cluster = new Cluster(bench, control);
        random = new Random(seed);
    }

    public static void main(String[] arguments) throws IOException, InterruptedException {
        if (!String.join(" ", arguments).matches("([1-9]\\d{0,3}( -?\\d{1,18})?)?")) {
            System.err.println("usage: benchmarks/run Soak [MINUTES [SEED]], both whole numbers");
            System.exit(2);
        }
        int minutes = arguments.length > 0 ? Integer.parseInt(arguments[0]) : 30;
        long seed = arguments.length > 1 ? Long.parseLong(arguments[1]) : new Random().nextInt(1_000_000);
        System.out.println(minutes + " minutes with the seed " + seed);
        boolean sound;
        try (Control control = new Control();
                Bench bench = new Bench()) {
            sound = new SoakBenchmark(bench, control, seed).soak(60.0 * minutes);
            if (!sound) {
                System.out.println("Logs and files are kept in " + bench.keepFolder());
            }
        }
        System.exit(sound ? 0 : 1);
    }

    private boolean soak(double seconds) throws InterruptedException {
        long rate = (long) Math.min(USUAL_RATE, MOST_EVENTS / seconds);
        try (cluster) {
            cluster.startRun(rate);
            List<Memory> memories = SURVIVORS.stream()
                    .map(node -> new Memory(node.name(), cluster.process(node)))
                    .toList();
            long startNs = System.nanoTime();
            for (int part = 1; part <= MEMORY_SAMPLES; part++) {
                do {
                    disturb();
                } while (Bench.secondsSince(startNs) < seconds * part / MEMORY_SAMPLES);
                tell("all nodes return");
                tell("part " + part + " of " + MEMORY_SAMPLES + " ends with " + cluster.recover()
                        + " events confirmed");
                for (Memory memory : memories) {
                    memory.sample(bench);
                }
            }
            cluster.finishRun(rate);
            System.out.println(kills + " kills and " + replacements + " replacements, at " + rate + " events/s");
            memories.forEach(memory -> memory.check(findings));
            new Accounts(bench, findings, cluster).check();
        } catch (IOException | DabcException e) {
            findings.expect(false, String.valueOf(e.getMessage()));
        }
        return findings.isSound();
    }

    /** A node may be killed while it starts, or while others are away. The seed decides the order. */
    private void disturb() throws IOException, InterruptedException {
        Bench.sleep(random.nextDouble(0.2, 6));
        cluster.requireNoneHasEnded();
        List<Member> away = VICTIMS.stream().filter(node -> !cluster.isUp(node)).toList();
        Member victim = VICTIMS.get(random.nextInt(VICTIMS.size()));
        double choice = random.nextDouble();
        if (choice < 0.25) {
            tell("the plug-in is replaced");
            cluster.replacePlugin(SURVIVOR);
            replacements++;
        } else if (cluster.isUp(victim) && (away.isEmpty() || choice < 0.4)) {
            tell(victim.name() + " is killed");
            cluster.kill(victim);
            kills++;
        } else {
            Member returning = away.get(random.nextInt(away.size()));
            tell(returning.name() + " returns");
            cluster.start(returning);
        }
    }

    /** With the time as the nodes' logs have it. */
    private static void tell(String what) {
        System.out.printf(Locale.ROOT, "%1$tT.%1$tL %2$s%n", LocalTime.now(ZoneId.systemDefault()), what);
    }
}
