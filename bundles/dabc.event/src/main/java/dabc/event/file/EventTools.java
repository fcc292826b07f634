package dabc.event.file;

import dabc.core.FileFormat;
import dabc.core.control.Nodes;
import dabc.event.Event;
import dabc.event.EventFormat;
import dabc.event.internal.cli.EventsCommand;
import dabc.event.internal.file.EventScanner;
import dabc.event.internal.file.Figures;
import dabc.event.internal.file.FileVerifier;
import dabc.event.internal.file.Formats;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/**
 * What {@code dabc events} does, for one format: for a command of the format's own, such as {@code dabc lmd}, and for
 * programs and tests that read its files. A source is a file, a name with wildcards, or the URL of a server.
 */
public final class EventTools {
    private final Formats formats;

    public EventTools(EventFormat format) {
        formats = Formats.only(format);
    }

    /**
     * Shows one event after another, as a cursor of the format, until the visitor says false. At damage it throws a
     * {@link dabc.core.DabcException} that names the source, after the whole events before it.
     */
    public void scan(List<String> sources, Predicate<Event> visitor) {
        new EventScanner(formats, visitor::test).scan(sources);
    }

    /** Those of {@code info}: numbers, but the CRC as text; first and last are null if there is no event. */
    public Map<String, @Nullable Object> figures(List<String> sources) {
        Figures figures = new Figures();
        new EventScanner(formats, figures).scan(sources);
        return figures.byName();
    }

    /** Those figures as {@code info} prints them. */
    public static String asText(Map<String, @Nullable Object> figures) {
        return Figures.text(figures);
    }

    /** For {@code dabc runs verify}, which needs this only to advise another command than {@code dabc events recover}.
     */
    public FileFormat verifier(String recoverCommand) {
        return new FileVerifier(() -> formats, recoverCommand);
    }

    /**
     * Gives a command the subcommands {@code info}, {@code dump}, {@code merge}, {@code recover} and {@code serve}.
     * Resource bundles may reword their help; the arguments have the keys {@code sources} and {@code files}.
     */
    public void addSubcommands(CommandLine.Model.CommandSpec parent, Nodes nodes) {
        EventsCommand.addSubcommands(parent, () -> formats, nodes);
    }
}
