package dabc.gui.internal.web;

import dabc.event.EventTree;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * As much of an {@link EventTree} as a page can show.
 *
 * @param words the first of {@code wordCount} payload words, in hexadecimal
 * @param note what is left out, other than words
 */
record TreeView(
        String title,
        List<EventTree.Field> fields,
        List<String> words,
        int wordCount,
        List<String> lines,
        List<TreeView> children,
        String note) {
    static final int MAX_WORDS = 256;
    static final int MAX_LINES = 256;
    static final int MAX_CHILDREN = 200;

    static TreeView of(EventTree tree) {
        EventTree.Words words = tree.words();
        String note = Stream.of(
                        tree.children().size() > MAX_CHILDREN
                                ? "only the first " + MAX_CHILDREN + " parts are shown"
                                : "",
                        tree.lines().size() > MAX_LINES ? "only the first " + MAX_LINES + " lines are shown" : "",
                        tree.note())
                .filter(text -> !text.isEmpty())
                .collect(Collectors.joining("; "));
        return new TreeView(
                tree.title(),
                tree.fields(),
                IntStream.range(0, Math.min(MAX_WORDS, words.count()))
                        .mapToObj(words::hex)
                        .toList(),
                words.count(),
                tree.lines().stream().limit(MAX_LINES).toList(),
                tree.children().stream().limit(MAX_CHILDREN).map(TreeView::of).toList(),
                note);
    }
}
