package dabc.event.truth;

import dabc.event.Event.Role;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntToLongFunction;
import java.util.function.LongUnaryOperator;
import java.util.stream.IntStream;

/** Sources that see the same triggers, and number them with random faults. It knows what may be built from them. */
public final class FaultySources {
    private static final long MASK = 0xFFFF_FFFFL;

    /** Faults lie at least so far apart. Closer ones can give the very numbers that other faults would give. */
    private static final int QUIET = 40;

    private final Random random;
    private final List<List<Fragment>> sources = new ArrayList<>();
    private final BitSet touched = new BitSet();
    private final TreeMap<Integer, String> faults = new TreeMap<>();
    private int trigger;
    private long number;

    public FaultySources(long seed, int count, int faultCount) {
        random = new Random(seed * 0x9E3779B97F4A7C15L);
        IntStream.range(0, count).forEach(source -> sources.add(new ArrayList<>()));
        number = switch (random.nextInt(4)) {
            case 0 -> MASK - random.nextInt(300);
            case 1 -> random.nextInt() & MASK;
            default -> random.nextInt(2);
        };
        if (random.nextInt(3) == 0) {
            note("ragged start");
            gap(random.nextInt(count), 1 + random.nextInt(30));
        }
        quiet();
        for (int i = 0; i < faultCount; i++) {
            fault(random.nextInt(count));
            quiet();
        }
    }

    public int count() {
        return sources.size();
    }

    public List<Fragment> of(int source) {
        return sources.get(source);
    }

    public int triggers() {
        return trigger;
    }

    private void fault(int source) {
        switch (random.nextInt(17)) {
            case 0, 1 -> strays(source, 1, "a flipped bit", flip(random.nextInt(32)));
            case 2 -> strays(source, 1 + random.nextInt(6), "random numbers", right -> random.nextInt() & MASK);
            case 3 -> strays(source, 1 + random.nextInt(200), "a stuck bit", flip(12 + random.nextInt(20)));
            case 4 -> repeat(source, 1);
            case 5 -> repeat(source, 1 + random.nextInt(QUIET - 10));
            case 6 -> {
                note("a gap in s" + source);
                gap(source, 1 + random.nextInt(random.nextBoolean() ? 3 : 300));
            }
            case 7 -> {
                boolean late = random.nextInt(3) == 0;
                restartTogether(late);
                if (late) {
                    comeLate(source);
                }
            }
            case 8 -> restartOneAfterTheOther();
            case 9 -> restartAlone(source);
            case 10 -> stopAndStart();
            case 11 -> loneStopAndStart(source);
            case 12 -> jumpTogether();
            case 13 -> twoAtOnce(source);
            case 14 -> {
                note("one stray in all");
                long stray = number ^ 1L << (5 + random.nextInt(27));
                step(Role.DATA, each -> stray, true);
            }
            case 15 -> {
                leaveTheWrap();
                strays(source, 1 + random.nextInt(20), "zeros", right -> 0);
            }
            default -> strayBesideARestart(source);
        }
    }

    private static LongUnaryOperator flip(int bit) {
        return right -> right ^ 1L << bit;
    }

    private void note(String fault) {
        faults.put(trigger, fault);
    }

    private void add(int source, int triggerId, long given, Role role) {
        of(source).add(new Fragment(source, of(source).size(), triggerId, given & MASK, role));
    }

    /** One trigger. A source whose number is negative misses it. */
    private void step(Role role, IntToLongFunction numbers, boolean isTouched) {
        for (int source = 0; source < count(); source++) {
            long given = numbers.applyAsLong(source);
            if (given >= 0) {
                add(source, trigger, given, role);
            }
        }
        touched.set(trigger++, isTouched);
        number = (number + 1) & MASK;
    }

    private void clean(int triggers) {
        for (int i = 0; i < triggers; i++) {
            step(Role.DATA, each -> number, false);
        }
    }

    private void quiet() {
        clean(QUIET + random.nextInt(random.nextInt(8) == 0 ? 1500 : 60));
    }

    private void strays(int source, int length, String kind, LongUnaryOperator wrong) {
        note(kind + " in s" + source + " for " + length);
        for (int i = 0; i < length; i++) {
            step(Role.DATA, each -> each == source ? wrong.applyAsLong(number) : number, true);
        }
    }

    private void repeat(int source, int length) {
        // To repeat most of a run is the same as to count from its start again.
        while (number < 3 * length + QUIET) {
            clean(1);
        }
        note("s" + source + " repeats " + length);
        List<Fragment> sent = of(source);
        List.copyOf(sent.subList(sent.size() - length, sent.size()))
                .forEach(old -> add(source, old.triggerId(), old.number(), old.role()));
    }

    private void gap(int source, int length) {
        for (int i = 0; i < length; i++) {
            step(Role.DATA, each -> each == source ? -1 : number, true);
        }
    }

    /** Just after the numbers have wrapped, counting from 1 again looks like a repeat. */
    private void leaveTheWrap() {
        while (number < QUIET || number > MASK - 2000) {
            clean(1);
        }
    }

    /** It misses many first events of a new run, but not just as many as would continue its old numbers. */
    private void comeLate(int source) {
        long last = of(source).get(of(source).size() - 1).number();
        int length = 1 + random.nextInt(600);
        note("s" + source + " comes late into a restart");
        gap(source, Math.abs(length - last) < QUIET ? length + 2 * QUIET : length);
        // After a long silence, a lone restart within a second looks like a run that this source has missed.
        clean(200);
    }

    private void restartTogether(boolean plain) {
        leaveTheWrap();
        note("all restart");
        boolean withTriggers = !plain && random.nextBoolean();
        if (withTriggers) {
            step(Role.STOP, each -> number, false);
        }
        number = random.nextInt(2);
        if (withTriggers) {
            step(Role.START, each -> number, false);
        }
    }

    /** Each source misses some of the old run's last triggers, or some of the new run's first. */
    private void restartOneAfterTheOther() {
        leaveTheWrap();
        int[] lostAtEnd = random.ints(count(), 0, 12).toArray();
        int[] lostAtStart = random.ints(count(), 0, 12).toArray();
        note("all restart, losing " + Arrays.toString(lostAtEnd) + " and " + Arrays.toString(lostAtStart));
        for (int left = 12; left > 0; left--) {
            int place = left;
            step(Role.DATA, each -> place <= lostAtEnd[each] ? -1 : number, anyReaches(lostAtEnd, place));
        }
        number = 1;
        for (int i = 1; i <= 12; i++) {
            int place = i;
            step(Role.DATA, each -> place <= lostAtStart[each] ? -1 : number, anyReaches(lostAtStart, place));
        }
    }

    private static boolean anyReaches(int[] lengths, int place) {
        return IntStream.of(lengths).anyMatch(length -> length >= place);
    }

    /** One counts from 1. Then it returns to the others' numbers, or they take up its numbers, or all restart. */
    private void restartAlone(int source) {
        leaveTheWrap();
        int length = QUIET + random.nextInt(random.nextBoolean() ? 40 : 1500);
        int end = random.nextInt(3);
        note("s" + source + " restarts alone for " + length + ", ending " + end);
        for (int i = 1; i <= length; i++) {
            long own = i;
            step(Role.DATA, each -> each == source ? own : number, true);
        }
        number = end == 0 ? number : end == 1 ? length + 1 : 1;
    }

    private void stopAndStart() {
        int share = random.nextInt(3);
        note("stop and start, sharing " + share);
        step(Role.STOP, each -> number, false);
        number = (number - (share > 0 ? 1 : 0)) & MASK;
        step(Role.START, each -> number, false);
        number = (number - (share > 1 ? 1 : 0)) & MASK;
    }

    /** Only one source has them, under numbers that they do not use up. */
    private void loneStopAndStart(int source) {
        note("stop and start in s" + source);
        for (Role role : random.nextBoolean() ? List.of(Role.STOP, Role.START) : List.of(Role.START)) {
            add(source, trigger, number, role);
            touched.set(trigger++);
        }
    }

    private void jumpTogether() {
        long jump = random.nextBoolean()
                ? -1 - random.nextInt(QUIET - 10)
                : 2 + random.nextInt(1 << (2 + random.nextInt(28)));
        note("all jump by " + jump);
        number = (number + jump) & MASK;
    }

    private void twoAtOnce(int source) {
        int other = (source + 1) % count();
        long wrong = number ^ 1L << (6 + random.nextInt(26));
        note("a stray in s" + source + " and a gap in s" + other);
        step(Role.DATA, each -> each == source ? wrong : each == other ? -1 : number, true);
        gap(other, random.nextInt(5));
    }

    private void strayBesideARestart(int source) {
        leaveTheWrap();
        boolean before = random.nextBoolean();
        int distance = random.nextInt(4);
        if (before) {
            strays(source, 1, "before a restart, a flipped bit", flip(17 + random.nextInt(15)));
            clean(distance);
            number = 1;
        } else {
            number = 1;
            clean(distance);
            strays(source, 1, "after a restart, a flipped bit", flip(17 + random.nextInt(15)));
        }
    }

    /** Says what is wrong with these events, each of which is its fragments; nothing if all is right. */
    public Optional<String> check(List<List<Fragment>> events) {

        Set<Fragment> seen = new HashSet<>();
        BitSet whole = new BitSet();
        for (List<Fragment> event : events) {
            int triggerId = event.get(0).triggerId();
            if (event.stream().anyMatch(fragment -> fragment.triggerId() != triggerId)) {
                return problem(triggerId, "joined wrongly: " + event);
            }
            if (!event.stream().allMatch(seen::add)) {
                return problem(triggerId, "written twice: " + event);
            }
            if (event.size() == count()) {
                whole.set(triggerId);
            }
        }
        Optional<Fragment> lost = sources.stream()
                .flatMap(List::stream)
                .filter(sent -> !seen.contains(sent))
                .findFirst();
        if (lost.isPresent()) {
            return problem(lost.get().triggerId(), "not written: " + lost.get());
        }
        whole.or(touched);
        int broken = whole.nextClearBit(0);
        return broken >= trigger
                ? Optional.empty()
                : problem(broken, (trigger - whole.cardinality()) + " are not whole, the first is " + broken);
    }

    private Optional<String> problem(int triggerId, String what) {
        StringBuilder text = new StringBuilder(what + "; after "
                + faults.headMap(triggerId + 2, false).descendingMap().entrySet().stream()
                        .limit(2)
                        .toList());
        for (List<Fragment> source : sources) {
            text.append("\n  ")
                    .append(source.stream()
                            .filter(fragment -> Math.abs(fragment.triggerId() - triggerId) <= 4)
                            .map(fragment -> fragment.triggerId() + ":" + fragment.number())
                            .limit(16)
                            .toList());
        }
        return Optional.of(text.toString());
    }
}
