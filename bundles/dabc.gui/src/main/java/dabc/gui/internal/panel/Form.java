package dabc.gui.internal.panel;

import dabc.core.DabcException;
import java.lang.System.Logger.Level;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;

/** The values of a panel's fields, and the file that keeps them. Any thread may use it. */
final class Form {
    private final ControlFile format;
    private final Entry fileEntry;
    private final Path usualFile;
    private final Surroundings around;
    private volatile Map<Entry, String> values = Map.of();
    private volatile String problem = "";

    /** @param system {@code Dabc} or {@code Mbs}, as the names of file, root and variable have it */
    Form(String system, List<Entry> entries, Surroundings around) {
        String capitals = system.toUpperCase(Locale.ROOT);
        this.around = around;
        format = new ControlFile(system + "Launch", entries);
        fileEntry = new Entry(system + "ControlFile", capitals + " control file", "", Entry.Type.TEXT);
        usualFile =
                around.workingDirectory().resolve(around.variable("DABC_CONTROL_" + capitals, system + "Control.xml"));
        try {
            values = Map.copyOf(format.read(usualFile));
        } catch (DabcException e) {
            problem = "The form is empty, because its file is broken. " + e.getMessage();
            around.log(Level.WARNING, problem);
        }
    }

    List<Entry> entries() {
        return Stream.concat(format.entries().stream(), Stream.of(fileEntry)).toList();
    }

    /** Empty if the field is. */
    String get(Entry entry) {
        return values.getOrDefault(entry, "");
    }

    String get(Entry entry, String otherwise) {
        String value = get(entry);
        return value.isEmpty() ? otherwise : value;
    }

    /** Takes those of these checked values that are its own. */
    synchronized void set(Map<Entry, String> changes) {
        Map<Entry, String> next = new HashMap<>(values);
        entries().stream().filter(changes::containsKey).forEach(entry -> next.put(entry, changes.get(entry)));
        values = Map.copyOf(next);
    }

    List<Field> fields(Function<Entry, String> hints) {
        return entries().stream()
                .map(entry -> new Field(
                        entry.name(),
                        entry.label(),
                        get(entry),
                        entry.equals(fileEntry) ? usualFile.toString() : hints.apply(entry)))
                .toList();
    }

    /** Empty unless the file could not be read. */
    String problem() {
        return problem;
    }

    synchronized Path save() {
        Path file = around.workingDirectory().resolve(get(fileEntry, usualFile.toString()));
        format.write(file, values);
        problem = "";
        return file;
    }
}
