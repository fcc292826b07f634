package dabc.event.internal.cli;

import static java.util.Objects.requireNonNull;

import dabc.event.Event;
import dabc.event.EventFormat;
import dabc.event.EventTree;
import dabc.event.internal.file.EventScanner;
import dabc.event.internal.file.Formats;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@CommandLine.Command(name = "dump", description = "Print events and their subevents.")
final class DumpCommand implements Callable<Integer>, EventScanner.Visitor {
    private static final int WORDS_PER_LINE = 8;
    private static final String INDENT = "  ";

    private final Supplier<Formats> formats;

    @Mixin
    private final Sources sources = new Sources();

    @Option(names = "--headers", description = "Leave the payload out.")
    private boolean headersOnly;

    @Option(names = "--decimal", description = "Print the payload's words as unsigned decimals.")
    private boolean decimal;

    @Option(names = "--raw", description = "Print the payload's words even where a plug-in knows its format.")
    private boolean raw;

    private @Nullable EventFormat format;

    DumpCommand(Supplier<Formats> formats) {
        this.formats = formats;
    }

    @Override
    public Integer call() {
        sources.scan(formats.get(), this);
        return Thread.interrupted() ? EventsCommand.INTERRUPTED : 0;
    }

    @Override
    public void begin(EventFormat next) {
        format = next;
    }

    @Override
    public boolean visit(Event event) {
        StringBuilder text = new StringBuilder();
        append(EventTree.whole(requireNonNull(format), event, !headersOnly && !decimal && !raw), "", text);
        System.out.print(text);
        // A reader such as head has had enough.
        return !System.out.checkError() && !Thread.currentThread().isInterrupted();
    }

    private void append(EventTree node, String indent, StringBuilder text) {
        text.append(indent).append(node.title());
        // "event 17" reads as a field, and "subevent" as the beginning of its first one.
        String separator = node.title().contains(" ") ? "  " : " ";
        for (EventTree.Field field : node.fields()) {
            text.append(separator)
                    .append(
                            field.name().equals("bytes")
                                    ? field.value() + " bytes"
                                    : field.name() + " " + field.value());
            separator = "  ";
        }
        String inner = indent + INDENT;
        if (!headersOnly) {
            appendPayload(node, inner, text);
        }
        text.append('\n');
        node.children().forEach(child -> append(child, inner, text));
        if (!node.note().isEmpty()) {
            text.append(inner).append(node.note()).append('\n');
        }
    }

    private void appendPayload(EventTree node, String indent, StringBuilder text) {
        node.lines().forEach(line -> text.append('\n').append(indent).append(line));
        EventTree.Words words = node.words();
        for (int i = 0; node.lines().isEmpty() && i < words.count(); i++) {
            text.append(i % WORDS_PER_LINE == 0 ? "\n" + indent : " ");
            text.append(decimal ? Long.toUnsignedString(words.get(i)) : words.hex(i));
        }
    }
}
