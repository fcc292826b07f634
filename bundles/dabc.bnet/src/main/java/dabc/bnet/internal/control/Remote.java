package dabc.bnet.internal.control;

import dabc.bnet.internal.flow.Roster;
import dabc.core.Gauge;
import dabc.core.Key;
import dabc.core.Parameter;
import dabc.core.Values;
import dabc.core.control.Member;
import dabc.core.control.State;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** What the controller knows of one worker. Under the controller's lock, but for what the watch reports. */
final class Remote {
    final Member member;
    private final Gauge<String> shownState;
    private final Map<Key<String>, Gauge<String>> copies = new HashMap<>();
    private final AtomicBoolean changed = new AtomicBoolean();
    private final AtomicBoolean vanished = new AtomicBoolean();
    private volatile boolean reachable;
    private volatile boolean reported;

    /** Its last answer to {@link Orders#DISCOVER}. */
    private Values facts = Values.NONE;

    State state = State.HALTED;

    /** Whether it is part of the run, and has had all orders. */
    boolean active;

    /** What is wrong with it, for the alarm. */
    String trouble = "";

    Remote(Member member, Consumer<Parameter> publisher) {
        this.member = member;
        shownState = new Gauge<>("State_" + member.id(), "Null", "", "The state of " + member.name());
        for (Key<String> key : List.of(Orders.STATUS, Orders.SEND_STATUS, Orders.RECV_STATUS)) {
            copies.put(
                    key,
                    new Gauge<>(
                            "Worker" + member.id() + key.name(),
                            key.defaultValue(),
                            "",
                            key.name() + " of " + member.name() + ", at its last change of state"));
        }
        Stream.concat(Stream.of(shownState), copies.values().stream())
                .sorted(Comparator.comparing(Parameter::name))
                .forEach(gauge -> {
                    gauge.setLevel(3);
                    publisher.accept(gauge);
                });
    }

    /** The control system's thread. */
    void seen(Optional<State> now) {
        shownState.set(now.map(State::label).orElse("Null"));
        if (reachable && now.isEmpty()) {
            vanished.set(true);
        }
        reachable = now.isPresent();
        reported = true;
        changed.set(true);
    }

    /** Also while the control system has not said yet. */
    boolean mayBeReachable() {
        return !reported || reachable;
    }

    boolean isReachable() {
        return reachable;
    }

    boolean takeChange() {
        return changed.getAndSet(false);
    }

    boolean takeVanished() {
        return vanished.getAndSet(false);
    }

    void lookAgain() {
        changed.set(true);
    }

    void learn(Values answer) {
        facts = answer;
        state = State.valueOf(answer.get(Orders.STATE));
        copies.forEach((key, gauge) -> gauge.set(answer.get(key)));
    }

    <T> T get(Key<T> fact) {
        return facts.get(fact);
    }

    @Override
    public String toString() {
        return Roster.label(member);
    }
}
