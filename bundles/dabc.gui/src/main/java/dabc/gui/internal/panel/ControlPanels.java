package dabc.gui.internal.panel;

import dabc.core.DabcException;
import dabc.dim.node.Token;
import dabc.gui.internal.panel.Action.Kind;
import java.lang.System.Logger.Level;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;

/** The control panels {@code dabc}, {@code mbs} and {@code dabs}, without any UI. Any thread may call. */
public final class ControlPanels implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofMinutes(2);

    private final Surroundings around;
    private final List<Panel> panels = new ArrayList<>();

    /** By panel, the sequence that runs or ran last. */
    private final Map<String, Sequence> sequences = new ConcurrentHashMap<>();

    private boolean closed;

    /** @param shown the ids of the panels to have; only their control files are read */
    public ControlPanels(
            Experiment experiment,
            Token token,
            Map<String, String> environment,
            Path workingDirectory,
            Path installation,
            Set<String> shown,
            BiConsumer<Level, String> log) {
        this(
                new Surroundings(
                        experiment,
                        token,
                        Map.copyOf(environment),
                        workingDirectory,
                        installation,
                        PATIENCE,
                        Surroundings.secretsOf(token, environment),
                        log),
                shown);
    }

    ControlPanels(Surroundings around, Set<String> shown) {
        this.around = around;
        boolean combined = shown.contains("dabs");
        DabcSide dabc = combined || shown.contains("dabc") ? new DabcSide(around) : null;
        MbsSide mbs = combined || shown.contains("mbs") ? new MbsSide(around) : null;
        if (dabc != null) {
            panels.add(new Panel("dabc", "DABC", List.of(dabc), dabc::actions));
        }
        if (mbs != null) {
            panels.add(new Panel("mbs", "MBS", List.of(mbs), mbs::actions));
        }
        if (dabc != null && mbs != null) {
            panels.add(new Panel("dabs", "DABC and MBS", List.of(dabc, mbs), new Combined(dabc, mbs)::actions));
        }
        panels.removeIf(panel -> !shown.contains(panel.id()));
    }

    /** Cheap: it waits for neither disk nor network. */
    public List<PanelView> views() {
        return panels.stream().map(this::view).toList();
    }

    private PanelView view(Panel panel) {
        Sequence last = sequences.get(panel.id());
        // The progress first, so that it is never further on than the buttons.
        Progress progress = last == null ? null : last.progress();
        List<Sequence> rivals = rivals(panel);
        List<Button> buttons = new ArrayList<>();
        for (Action action : panel.actions()) {
            Kind kind = action.kind();
            String whyNot = whyNot(action, rivals);
            buttons.add(new Button(
                    kind.id, kind.label, action.meaning(), kind.group, whyNot.isEmpty(), whyNot, action.dangerous()));
        }
        return new PanelView(panel.id(), panel.title(), panel.fields(), buttons, progress, panel.problems());
    }

    /** The sequences that are at work on this panel's nodes. */
    private List<Sequence> rivals(Panel panel) {
        return panels.stream()
                .filter(panel::overlaps)
                .map(other -> sequences.get(other.id()))
                .filter(Objects::nonNull)
                .filter(Sequence::isRunning)
                .toList();
    }

    private static String whyNot(Action action, List<Sequence> rivals) {
        for (Sequence rival : rivals) {
            if (!action.kind().takesOver() || rival.kind == action.kind()) {
                return rival.kind.label + " is under way, pressed by " + rival.who;
            }
        }
        // The state that a sequence is about to leave is no reason against halting.
        return !rivals.isEmpty() && action.kind() == Kind.HALT ? "" : action.whyNot();
    }

    /**
     * Begins a button's sequence. The future ends with it, and fails with the reason if it fails or is cancelled.
     *
     * @throws DabcException if the button is unknown or disabled, or another one is under way
     */
    public CompletableFuture<Void> press(String panel, String button, String who) {
        Panel found = find(panel);
        found.sides().forEach(Side::survey);
        synchronized (this) {
            List<Sequence> rivals = rivals(found);
            Action action = found.actions().stream()
                    .filter(candidate -> candidate.kind().id.equals(button))
                    .findFirst()
                    .orElseThrow(() -> new DabcException("the " + found.title() + " panel has no button " + button));
            String whyNot = closed ? "the control room is closing" : whyNot(action, rivals);
            if (!whyNot.isEmpty()) {
                throw new DabcException(action.kind().label + " is not possible: " + whyNot);
            }
            rivals.forEach(rival -> rival.cancel(who + " with " + action.kind().label));
            Sequence sequence = new Sequence(found.title(), action, who, around);
            sequences.put(panel, sequence);
            sequence.begin(rivals);
            return sequence.end();
        }
    }

    /** Ends the panel's sequence, if one is under way. Commands that have gone out are still carried out. */
    public void cancel(String panel, String who) {
        Sequence sequence = sequences.get(find(panel).id());
        if (sequence != null) {
            sequence.cancel(who);
        }
    }

    /**
     * Changes these fields, or none of them. The combined panel shares its fields with the other two.
     *
     * @throws DabcException for an unknown field or a bad value
     */
    public void edit(String panel, Map<String, String> fields) {
        Panel found = find(panel);
        Map<Entry, String> checked = new HashMap<>();
        fields.forEach((name, value) -> {
            Entry entry = found.sides().stream()
                    .flatMap(side -> side.form().entries().stream())
                    .filter(candidate -> candidate.name().equals(name))
                    .findFirst()
                    .orElseThrow(() -> new DabcException("the " + found.title() + " panel has no field " + name));
            checked.put(entry, entry.check(value));
        });
        for (Side side : found.sides()) {
            side.form().set(checked);
            side.survey();
        }
    }

    /** Writes the panel's control file, or both for the combined panel, and says where. */
    public List<Path> save(String panel) {
        return find(panel).save();
    }

    private Panel find(String id) {
        return panels.stream()
                .filter(panel -> panel.id().equals(id))
                .findFirst()
                .orElseThrow(() -> new DabcException("there is no control panel " + id));
    }

    /** Takes no further steps. The nodes, and a script that is launching or ending them, are left alone. */
    @Override
    public synchronized void close() {
        closed = true;
        sequences.values().forEach(Sequence::abandon);
    }
}
