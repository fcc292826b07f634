package dabc.core.internal.config;

import static java.util.Objects.requireNonNull;

import dabc.core.DabcException;
import dabc.core.Key;
import dabc.core.Values;
import dabc.core.internal.setup.Element;
import dabc.core.internal.setup.Step;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Where one object looks for a setting: its creation arguments, its own section, then its owners. Any thread. */
public final class Scope {
    private final Configuration configuration;
    private final Section section;
    private final @Nullable Scope parent;
    private final Values arguments;

    /** Live settings that an operator has changed, whatever argument they started from. */
    private final Set<String> overridden = ConcurrentHashMap.newKeySet();

    private final @Nullable Element argumentSource;
    private final Map<String, BoundSetting<?>> declared = new ConcurrentHashMap<>();

    Scope(Configuration configuration, Section section, @Nullable Scope parent) {
        this(configuration, section, parent, Values.NONE, null);
    }

    private Scope(
            Configuration configuration,
            Section section,
            @Nullable Scope parent,
            Values arguments,
            @Nullable Element argumentSource) {
        this.configuration = configuration;
        this.section = section;
        this.parent = parent;
        this.arguments = arguments;
        this.argumentSource = argumentSource;
    }

    /** @param source the element whose URL gave the arguments, or null if code did */
    public Scope withArguments(Values given, @Nullable Element source) {
        return new Scope(configuration, section, parent, given, source);
    }

    /** The scope of a port, a pool handle or a rate meter of this object. */
    public Scope child(Step step) {
        String prefix = section.prefix() + (step.tag().equals("Port") ? "" : step.tag() + ".") + step.name() + "/";
        List<Step> path =
                Stream.concat(section.path().stream(), Stream.of(step)).toList();
        return new Scope(configuration, configuration.section(section.pid(), prefix, path), this);
    }

    public Section section() {
        return section;
    }

    public <T> T get(Key<T> key) {
        return parse(key, find(key));
    }

    /** The element that gave this key its value, if one did. */
    public Optional<Element> sourceOf(Key<?> key) {
        return Optional.ofNullable(find(key).source());
    }

    /** A failure of this object, at the nearest place in the setup file that speaks of it. */
    public DabcException problem(String cause) {
        return problem(null, cause);
    }

    SetupException problem(@Nullable Element source, String cause) {
        Element place = source;
        for (Scope scope = this; place == null && scope != null; scope = scope.parent) {
            place = scope.section.element().orElse(null);
        }
        return new SetupException(place == null ? configuration.context().element() : place, cause);
    }

    <T> T parse(Key<T> key, Found found) {
        try {
            return key.parse(found.text());
        } catch (DabcException e) {
            configuration.badValue(problem(found.source(), DabcException.describe(e)));
            return key.defaultValue();
        }
    }

    Found find(Key<?> key) {
        for (Scope scope = this; scope != null; scope = key.isLocal() ? null : scope.parent) {
            Found found = scope.findHere(key);
            // An owner that declares the key answers for it, if only with its default.
            BoundSetting<?> owners = scope == this ? null : scope.declared.get(key.name());
            if (found != null || owners != null) {
                return found != null ? found : requireNonNull(owners).asFound();
            }
        }
        return new Found("", null, "the default");
    }

    private @Nullable Found findHere(Key<?> key) {
        Found stored = section.find(key);
        if (overridden.contains(key.name())) {
            return stored;
        }
        for (String spelling : key.spellings()) {
            Object argument = arguments.asMap().get(spelling);
            if (argument != null) {
                return new Found(argument.toString(), argumentSource, "the code");
            }
        }
        return stored;
    }

    void declare(BoundSetting<?> setting) {
        declared.put(setting.name(), setting);
    }

    public boolean declares(Key<?> key) {
        return declared.containsKey(key.name());
    }

    void store(Key<?> key, String text) {
        if (key.isLive()) {
            overridden.add(key.name());
        } else if (arguments.has(key)) {
            throw new DabcException(key + " cannot be set here: " + find(key).origin() + " fixes it");
        }
        section.put(key.name(), text);
    }
}
