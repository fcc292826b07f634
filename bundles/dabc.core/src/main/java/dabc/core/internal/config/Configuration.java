package dabc.core.internal.config;

import dabc.core.internal.setup.Element;
import dabc.core.internal.setup.Entry;
import dabc.core.internal.setup.SetupContext;
import dabc.core.internal.setup.Step;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Carries a context's values into the store, which is the one truth from then on. Wildcards can be applied only to a
 * name, so an object's values are copied when the object is first made. Any thread.
 */
public final class Configuration implements AutoCloseable {
    private final SetupContext context;
    private final SettingsStore store;
    private final Map<String, Section> sections = new LinkedHashMap<>();

    private final Consumer<SetupException> badValues;

    public Configuration(SetupContext context, SettingsStore store) {
        this(context, store, problem -> {
            throw problem;
        });
    }

    /** @param badValues if it returns, the key's default stands in, so that a check finds all of them in one go */
    public Configuration(SetupContext context, SettingsStore store, Consumer<SetupException> badValues) {
        this.badValues = badValues;
        this.context = context;
        this.store = store;
    }

    void badValue(SetupException problem) {
        badValues.accept(problem);
    }

    public SetupContext context() {
        return context;
    }

    public Scope run() {
        return keysOf("Run", "");
    }

    public Scope user() {
        return keysOf("User", "User/");
    }

    private Scope keysOf(String tag, String prefix) {
        return new Scope(
                this, section("dabc.node", prefix, List.of(Step.of(tag, "")), () -> context.section(tag)), null);
    }

    public Scope application(String className) {
        return scope("dabc.application", Step.of(Step.APPLICATION, className), null);
    }

    public Scope module(String name, @Nullable Scope application) {
        return scope("dabc.module." + name, Step.of("Module", name), application);
    }

    public Scope device(String name, @Nullable Scope application) {
        return scope("dabc.device." + name, Step.of("Device", name), application);
    }

    public Scope pool(String name) {
        return scope("dabc.pool." + name, Step.of(Step.POOL, name), null);
    }

    private Scope scope(String pid, Step step, @Nullable Scope parent) {
        return new Scope(this, section(pid, "", List.of(step)), parent);
    }

    Section section(String pid, String prefix, List<Step> path) {
        return section(pid, prefix, path, () -> context.entries(path));
    }

    private synchronized Section section(
            String pid, String prefix, List<Step> path, Supplier<Map<String, Entry>> entries) {
        return sections.computeIfAbsent(pid + "/" + prefix, unused -> {
            List<Element> elements = context.elementsFor(path);
            return new Section(store, pid, prefix, path, entries.get(), elements.isEmpty() ? null : elements.get(0));
        });
    }

    /** The sections of all objects that have been made so far, owners first. */
    public synchronized List<Section> sections() {
        return List.copyOf(sections.values());
    }

    @Override
    public void close() {
        sections().stream().map(Section::pid).distinct().forEach(store::delete);
    }
}
