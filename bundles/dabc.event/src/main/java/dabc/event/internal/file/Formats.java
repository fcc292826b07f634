package dabc.event.internal.file;

import dabc.core.DabcException;
import dabc.core.Setting;
import dabc.core.control.Nodes;
import dabc.event.EventFormat;
import dabc.event.file.FileLayout;
import dabc.event.file.FileNames;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The formats that a reader chooses from: the one that it was told, or all that are deployed. */
public final class Formats {
    private static final int GZIP_MAGIC = 0x8B1F;

    private final List<EventFormat> all;
    private final boolean fixed;

    private Formats(List<EventFormat> all, boolean fixed) {
        this.all = List.copyOf(all);
        this.fixed = fixed;
    }

    /** Every file is taken to be of this format, whose decoder says what is wrong with another. */
    public static Formats only(EventFormat format) {
        return new Formats(List.of(format), true);
    }

    public static Formats byContent(List<EventFormat> deployed) {
        return new Formats(deployed, false);
    }

    /** @param services finds a service by its name */
    public static EventFormat named(Setting<String> name, Function<String, EventFormat> services) {
        try {
            return services.apply(EventFormat.PREFIX + name.get());
        } catch (DabcException e) {
            throw name.problem(DabcException.describe(e));
        }
    }

    public static Formats deployed(Nodes nodes) {
        return byContent(nodes.services(EventFormat.class, EventFormat.PREFIX));
    }

    /** Gives the format of the next file, if it is that of the files before it. */
    public static EventFormat requireSame(@Nullable EventFormat before, EventFormat next) {
        if (before != null && !before.name().equals(next.name())) {
            throw new DabcException(
                    "it has the format " + next.name() + ", but the files before it have " + before.name());
        }
        return next;
    }

    public List<EventFormat> all() {
        return all;
    }

    /** The format that was told, if one was. */
    public Optional<EventFormat> fixed() {
        return fixed ? Optional.of(all.get(0)) : Optional.empty();
    }

    /** The files that these names stand for. A name may have wildcards, or leave its suffix out. */
    public List<Path> expand(List<String> patterns) {
        return patterns.stream()
                .flatMap(pattern -> FileNames.expand(pattern, suffixes()).stream())
                .toList();
    }

    /** A file's name, from a URL such as {@code lmd://run.lmd} or from the name itself. */
    String withoutScheme(String source) {
        return Stream.concat(
                        Stream.of("events"),
                        all.stream().map(format -> format.fileLayout().name()))
                .map(scheme -> scheme + "://")
                .filter(source::startsWith)
                .findFirst()
                .map(scheme -> source.substring(scheme.length()))
                .orElse(source);
    }

    public List<String> suffixes() {
        return all.stream().map(Formats::suffixOf).toList();
    }

    private static String suffixOf(EventFormat format) {
        return "." + format.fileLayout().name();
    }

    /**
     * @param window holds the file's first {@link FileLayout#BEGINNING_BYTES} between position and limit, or all of it
     * @param name decides where the content does not, as for a file that a crash has cut inside its header
     */
    public EventFormat recognize(ByteBuffer window, String name) {
        if (fixed) {
            return all.get(0);
        }
        ByteBuffer beginning =
                window.slice(window.position(), Math.min(window.remaining(), FileLayout.BEGINNING_BYTES));
        List<EventFormat> matching = all.stream()
                .filter(format -> format.fileLayout()
                        .recognizes(beginning.asReadOnlyBuffer().order(ByteOrder.LITTLE_ENDIAN)))
                .toList();
        if (matching.size() == 1) {
            return matching.get(0);
        }
        return (matching.isEmpty() ? all : matching)
                .stream()
                        .filter(format -> name.toLowerCase(Locale.ROOT).endsWith(suffixOf(format)))
                        .findFirst()
                        .orElseThrow(() ->
                                new DabcException(whyUnknown(beginning.order(ByteOrder.LITTLE_ENDIAN), matching)));
    }

    private String whyUnknown(ByteBuffer beginning, List<EventFormat> matching) {
        if (!matching.isEmpty()) {
            return "it could be of several formats (" + list(matching, EventFormat::name)
                    + "); give it the suffix of the right one (" + list(matching, Formats::suffixOf) + ")";
        }
        if (!beginning.hasRemaining()) {
            return "the file is empty";
        }
        if (beginning.remaining() >= Character.BYTES && beginning.getChar(0) == GZIP_MAGIC) {
            return "the file is compressed; unpack it with gunzip";
        }
        return "it is of no format that is deployed (" + (all.isEmpty() ? "none is" : list(all, EventFormat::name))
                + ")";
    }

    private static String list(List<EventFormat> formats, Function<EventFormat, String> word) {
        return formats.stream().map(word).collect(Collectors.joining(", "));
    }
}
