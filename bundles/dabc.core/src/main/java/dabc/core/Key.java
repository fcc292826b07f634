package dabc.core;

import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The one declaration of a setting or a command argument: name, type, default, unit, limits and meaning. Validation,
 * help and forms all come from it. Immutable; each refinement gives a new key.
 */
public final class Key<T> {
    /**
     * How a part listens on the port that a key names.
     *
     * @param address the part's setting for the local address, which is empty for all interfaces; null if it has none
     */
    public record Listening(Protocol protocol, @Nullable Key<String> address) {}

    public enum Protocol {
        TCP,
        UDP
    }

    private static final Set<String> TRUE_WORDS = Set.of("true", "1", "yes", "on");
    private static final Set<String> FALSE_WORDS = Set.of("false", "0", "no", "off");
    private static final int LONGEST_NUMBER = 100;

    private final String name;
    private final Class<T> type;
    private final T defaultValue;
    private final String meaning;
    private String unit = "";
    private List<String> aliases = List.of();
    private List<String> choices = List.of();
    private double minimum = Double.NEGATIVE_INFINITY;
    private double maximum = Double.POSITIVE_INFINITY;
    private boolean live;
    private boolean required;
    private boolean local;
    private boolean file;
    private @Nullable Listening listening;

    private Key(String name, Class<T> type, T defaultValue, String meaning) {
        this.name = name;
        this.type = type;
        this.defaultValue = defaultValue;
        this.meaning = meaning;
    }

    public static Key<Integer> ofInt(String name, int defaultValue, String meaning) {
        return new Key<>(name, Integer.class, defaultValue, meaning).range(Integer.MIN_VALUE, Integer.MAX_VALUE);
    }

    public static Key<Long> ofLong(String name, long defaultValue, String meaning) {
        return new Key<>(name, Long.class, defaultValue, meaning);
    }

    public static Key<Double> ofDouble(String name, double defaultValue, String meaning) {
        return new Key<>(name, Double.class, defaultValue, meaning);
    }

    public static Key<Boolean> ofBoolean(String name, boolean defaultValue, String meaning) {
        return new Key<>(name, Boolean.class, defaultValue, meaning);
    }

    public static Key<String> ofText(String name, String defaultValue, String meaning) {
        return new Key<>(name, String.class, defaultValue, meaning);
    }

    /** One of the given words, in any case. The first is the default. */
    public static Key<String> ofChoice(String name, List<String> choices, String meaning) {
        return ofText(name, choices.get(0), meaning).refined(key -> key.choices = List.copyOf(choices));
    }

    public Key<T> unit(String value) {
        return refined(key -> key.unit = value);
    }

    /** Other spellings that setups may use. */
    public Key<T> alias(String... names) {
        return refined(key -> key.aliases = List.of(names));
    }

    /** Both ends are allowed. */
    public Key<T> range(double lowest, double highest) {
        return refined(key -> {
            key.minimum = lowest;
            key.maximum = highest;
        });
    }

    public Key<T> atLeast(double lowest) {
        return range(lowest, maximum);
    }

    /** May change in any state. All other settings change only while Halted. */
    public Key<T> live() {
        return refined(key -> key.live = true);
    }

    /** Must be given; the default is never used. */
    public Key<T> required() {
        return refined(key -> key.required = true);
    }

    /** Is never taken from the enclosing module or the application. */
    public Key<T> local() {
        return refined(key -> key.local = true);
    }

    /** Names a port that the part listens on, for {@code dabc check} to find clashes. 0 or less is any free one. */
    public Key<T> listens(Protocol protocol, @Nullable Key<String> address) {
        return refined(key -> key.listening = new Listening(protocol, address));
    }

    /** Names a file. A value that comes from a control system must then lie inside the node's data directory. */
    public Key<T> file() {
        return refined(key -> key.file = true);
    }

    public Key<T> withDefault(T value) {
        return copy(value);
    }

    public String name() {
        return name;
    }

    /** Integer, Long, Double, Boolean or String. */
    public Class<T> type() {
        return type;
    }

    public T defaultValue() {
        return defaultValue;
    }

    public String meaning() {
        return meaning;
    }

    public String unitName() {
        return unit;
    }

    /** The name, then its aliases. */
    public List<String> spellings() {
        return Stream.concat(Stream.of(name), aliases.stream()).toList();
    }

    public List<String> choices() {
        return choices;
    }

    public double minimum() {
        return minimum;
    }

    public double maximum() {
        return maximum;
    }

    public boolean isLive() {
        return live;
    }

    public boolean isRequired() {
        return required;
    }

    public Optional<Listening> listening() {
        return Optional.ofNullable(listening);
    }

    public boolean isFile() {
        return file;
    }

    public boolean isLocal() {
        return local;
    }

    /**
     * Reads a value as people write it; blank text gives the default.
     *
     * @throws DabcException saying what this key takes instead
     */
    public T parse(String text) {
        String word = text.strip();
        if (word.isEmpty()) {
            if (required) {
                throw new DabcException(name + " needs a value");
            }
            return defaultValue;
        }
        if (type == String.class) {
            return type.cast(choices.isEmpty() ? word : parseChoice(word));
        }
        return type.cast(type == Boolean.class ? parseBoolean(word) : parseNumber(word));
    }

    private String parseChoice(String word) {
        return choices.stream()
                .filter(word::equalsIgnoreCase)
                .findFirst()
                .orElseThrow(() -> refusal(word, "one of " + String.join(", ", choices)));
    }

    private Object parseBoolean(String word) {
        String lower = word.toLowerCase(Locale.ROOT);
        if (!TRUE_WORDS.contains(lower) && !FALSE_WORDS.contains(lower)) {
            throw refusal(word, "true or false");
        }
        return TRUE_WORDS.contains(lower);
    }

    private Object parseNumber(String word) {
        String wanted = type == Double.class ? "a number" : "a whole number";
        if (word.length() > LONGEST_NUMBER) {
            throw refusal(word.substring(0, LONGEST_NUMBER) + "...", wanted);
        }
        try {
            boolean hex = word.regionMatches(true, 0, "0x", 0, 2);
            BigDecimal number = hex ? BigDecimal.valueOf(Long.parseLong(word.substring(2), 16)) : new BigDecimal(word);
            double value = number.doubleValue();
            if (value < minimum || value > maximum) {
                throw refusal(word, value < minimum ? "at least " + plain(minimum) : "at most " + plain(maximum));
            }
            if (Double.isInfinite(value)) {
                throw refusal(word, wanted);
            }
            if (type == Double.class) {
                return value;
            }
            return type == Long.class ? (Object) number.longValueExact() : (Object) number.intValueExact();
        } catch (NumberFormatException | ArithmeticException e) {
            throw refusal(word, wanted);
        }
    }

    private static String plain(double value) {
        return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
    }

    private DabcException refusal(String word, String wanted) {
        return new DabcException(name + " is \"" + word + "\", but must be " + wanted);
    }

    private Key<T> refined(Consumer<Key<T>> change) {
        Key<T> key = copy(defaultValue);
        change.accept(key);
        return key;
    }

    private Key<T> copy(T newDefault) {
        Key<T> key = new Key<>(name, type, newDefault, meaning);
        key.unit = unit;
        key.aliases = aliases;
        key.choices = choices;
        key.minimum = minimum;
        key.maximum = maximum;
        key.live = live;
        key.required = required;
        key.local = local;
        key.file = file;
        key.listening = listening;
        return key;
    }

    @Override
    public String toString() {
        return name;
    }
}
