package dabc.shell.internal;

import dabc.core.DabcException;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/** Shows parameters when they change, in the background, so that the shell stays free for the next command. */
final class Watches implements AutoCloseable {
    private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern("HH:mm:ss.SSS", Locale.ROOT);

    private final Supplier<Target> target;
    private final Console console;
    private final Map<String, PathMask> masks = new ConcurrentHashMap<>();
    private final Map<String, String> shown = new HashMap<>();
    private final ScheduledExecutorService thread = Executors.newSingleThreadScheduledExecutor();

    @SuppressWarnings("FutureReturnValueIgnored") // The task reports its own failure.
    Watches(Supplier<Target> target, Console console) {
        this.target = target;
        this.console = console;
        thread.scheduleAtFixedRate(this::tick, 1, 1, TimeUnit.SECONDS);
    }

    List<Verb> verbs() {
        return List.of(
                new Verb(
                        "watch",
                        "PATH...",
                        1,
                        Verb.MANY,
                        "Shows parameters as they change, at most once a second",
                        this::watch),
                new Verb("unwatch", "[PATH...]", 0, Verb.MANY, "Ends these watches, or all", this::unwatch));
    }

    private synchronized List<String> watch(List<String> arguments) throws InterruptedException {
        Map<String, Target.Value> parameters = target.get().parameters();
        arguments.forEach(text -> new PathMask(text).require(parameters.keySet()));
        arguments.forEach(text -> masks.put(text, new PathMask(text)));
        return changes(parameters);
    }

    private List<String> unwatch(List<String> arguments) {
        if (arguments.isEmpty()) {
            clear();
        }
        for (String text : arguments) {
            if (masks.remove(text) == null) {
                throw new DabcException(text + " is not watched; the watches are " + new TreeSet<>(masks.keySet()));
            }
        }
        return List.of();
    }

    /** Any thread. */
    void clear() {
        masks.clear();
    }

    private synchronized void tick() {
        try {
            changes(masks.isEmpty() ? Map.of() : target.get().parameters()).forEach(console::info);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } catch (RuntimeException e) {
            clear();
            console.error("The watches have ended: " + DabcException.describe(e));
        }
    }

    private List<String> changes(Map<String, Target.Value> parameters) {
        String time = TIME.format(LocalTime.now(ZoneId.systemDefault()));
        Map<String, String> before = new HashMap<>(shown);
        shown.clear();
        List<String> lines = new ArrayList<>();
        parameters.forEach((path, value) -> {
            if (masks.values().stream().anyMatch(mask -> mask.fits(path))) {
                String text = value.reading().text();
                shown.put(path, text);
                if (!text.equals(before.get(path))) {
                    lines.add(time + " " + path + " = " + text);
                }
            }
        });
        return lines;
    }

    @Override
    public void close() {
        thread.shutdownNow();
    }
}
