package dabc.gui.internal.panel;

import dabc.core.DabcException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.w3c.dom.Element;

/** The format of DabcControl.xml and MbsControl.xml, which the 2009 GUI reads and writes too. */
record ControlFile(String root, List<Entry> entries) {
    /** A value on a line of its own, which the 2009 GUI writes without escaping anything. */
    private static final Pattern WRITTEN = Pattern.compile("(?m)^(<\\w+ prompt=\"[^\"\n]*\" value=\")(.*?)(\"\\s*/>)");

    private static final Pattern BARE_AMPERSAND = Pattern.compile("&(?!(?:amp|lt|gt|quot|apos|#\\d+|#x\\p{XDigit}+);)");

    /** No values if there is no such file. */
    Map<Entry, String> read(Path file) {
        Map<Entry, String> values = new HashMap<>();
        if (Files.notExists(file)) {
            return values;
        }
        Element top = XmlFiles.read(file, ControlFile::escapeValues);
        if (!top.getTagName().equals(root)) {
            throw new DabcException(file + " holds <" + top.getTagName() + ">, not <" + root + ">");
        }
        for (Entry entry : entries) {
            for (Element element : XmlFiles.children(top, entry.name())) {
                String value = element.getAttribute("value");
                try {
                    // Between percent signs stands what the 2009 GUI shows in a field that was never filled in.
                    values.putIfAbsent(entry, value.matches("%[^%]*%") ? "" : entry.check(value));
                } catch (DabcException e) {
                    throw new DabcException(file + ": " + e.getMessage(), e);
                }
            }
        }
        return values;
    }

    private static String escapeValues(String text) {
        return WRITTEN.matcher(text)
                .replaceAll(line -> Matcher.quoteReplacement(line.group(1)
                        + escapeMarkup(BARE_AMPERSAND.matcher(line.group(2)).replaceAll("&amp;"))
                        + line.group(3)));
    }

    private static String escapeMarkup(String value) {
        return value.replace("<", "&lt;").replace("\"", "&quot;");
    }

    /** Replaces the file in one step, unless it is broken or of another kind. */
    void write(Path file, Map<Entry, String> values) {
        try {
            read(file);
        } catch (DabcException e) {
            throw new DabcException(
                    "not saved, so as not to overwrite what cannot be read; mend or remove it, or name another"
                            + " control file. " + e.getMessage(),
                    e);
        }
        StringBuilder text = new StringBuilder("<?xml version=\"1.0\" encoding=\"utf-8\"?>\n<" + root + ">\n");
        for (Entry entry : entries) {
            String value = values.getOrDefault(entry, "");
            String shown = entry.type() == Entry.Type.COUNT && value.isEmpty() ? "0" : value;
            text.append("<" + entry.name() + " prompt=\"" + entry.prompt() + "\" value=\""
                    + escapeMarkup(shown.replace("&", "&amp;")) + "\"/>\n");
        }
        try {
            replace(Files.exists(file) ? file.toRealPath() : file, text + "</" + root + ">\n");
        } catch (IOException e) {
            throw new DabcException("cannot write " + file + ": " + DabcException.describe(e), e);
        }
    }

    private static void replace(Path file, String text) throws IOException {
        Path fresh = file.resolveSibling(".control-" + UUID.randomUUID());
        try {
            Files.writeString(
                    fresh, text, StandardCharsets.UTF_8, StandardOpenOption.CREATE_NEW, StandardOpenOption.SYNC);
            if (Files.exists(file)) {
                Files.setPosixFilePermissions(fresh, Files.getPosixFilePermissions(file));
            }
            Files.move(fresh, file, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(fresh);
        }
    }
}
