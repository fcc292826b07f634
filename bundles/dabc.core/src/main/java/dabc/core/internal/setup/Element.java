package dabc.core.internal.setup;

import dabc.core.DabcException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** One element of a setup file, with the place where it stands. Elements are compared by identity. */
public final class Element {
    final Map<String, String> attributes = new LinkedHashMap<>();
    final List<Element> children = new ArrayList<>();
    final StringBuilder text = new StringBuilder();
    private final String tag;
    private final String file;
    private final int line;

    Element(String tag, String file, int line) {
        this.tag = tag;
        this.file = file;
        this.line = line;
    }

    public String tag() {
        return tag;
    }

    public String file() {
        return file;
    }

    public int line() {
        return line;
    }

    /** {@code file:line}, as messages begin. */
    public String location() {
        return line == 0 ? file : file + ":" + line;
    }

    public Map<String, String> attributes() {
        return Collections.unmodifiableMap(attributes);
    }

    public List<Element> children() {
        return Collections.unmodifiableList(children);
    }

    public List<Element> children(String childTag) {
        return children.stream().filter(child -> child.tag.equals(childTag)).toList();
    }

    public Optional<Element> first(String childTag) {
        return children(childTag).stream().findFirst();
    }

    /** The {@code value} attribute, else the text; variables are not yet expanded. */
    public String value() {
        return attributes.getOrDefault("value", trim(text.toString()));
    }

    public DabcException problem(String cause) {
        return new DabcException(location() + ": " + cause);
    }

    /** Also drops no-break spaces, which come with text that was pasted from a web page or a PDF. */
    static String trim(String value) {
        int start = 0;
        int end = value.length();
        while (start < end && isBlank(value.charAt(start))) {
            start++;
        }
        while (end > start && isBlank(value.charAt(end - 1))) {
            end--;
        }
        return value.substring(start, end);
    }

    private static boolean isBlank(char c) {
        return Character.isWhitespace(c) || Character.isSpaceChar(c) || c == '\uFEFF' || c == '\u200B';
    }
}
