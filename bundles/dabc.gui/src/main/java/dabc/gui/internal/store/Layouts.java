package dabc.gui.internal.store;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import dabc.core.DabcException;
import dabc.gui.internal.board.Json;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The saved layout: one JSON file, whose content but for its version is the page's business. Any thread. */
public final class Layouts {
    public static final int VERSION = 1;
    public static final int LONGEST_BYTES = 4 << 20;

    static final String LAYOUT = "DABC_GUI_LAYOUT";
    static final String RECORDS = "DABC_RECORD_ATTRIBUTES";
    static final String COMMANDS = "DABC_COMMAND_ATTRIBUTES";
    static final String FILTER = "DABC_PARAMETER_FILTER";

    private static final Map<String, String> USUAL_NAMES =
            Map.of(LAYOUT, "Layout.xml", RECORDS, "Records.xml", COMMANDS, "Commands.xml", FILTER, "Selection.xml");

    /** @param problems files that could not be read */
    public record Saved(JsonNode layout, List<String> problems) {}

    private final Map<String, String> environment;
    private final Path folder;
    private final Path file;

    public Layouts(Map<String, String> environment, Path folder) {
        this.environment = environment;
        this.folder = folder;
        Path named = named(LAYOUT);
        file = named.resolveSibling(
                String.valueOf(named.getFileName()).replaceFirst("(?i)\\.(xml|json)$", "") + ".json");
    }

    private Path named(String variable) {
        String given = environment.getOrDefault(variable, "").strip();
        return folder.resolve(given.isEmpty() ? requireNonNull(USUAL_NAMES.get(variable)) : given);
    }

    /** Ours; or else, until one is saved, that of the 2009 GUI. */
    public synchronized Saved load() {
        List<String> problems = new ArrayList<>();
        try {
            if (Files.exists(file)) {
                return new Saved(read(), problems);
            }
        } catch (DabcException e) {
            problems.add(DabcException.describe(e));
        }
        return new Saved(ClassicFiles.read(this::named, problems), problems);
    }

    private JsonNode read() {
        try {
            JsonNode layout = Json.MAPPER.readTree(TextFiles.read(file, LONGEST_BYTES));
            if (!isKnown(layout)) {
                throw new DabcException(file + ": it is no layout of version " + VERSION);
            }
            return layout;
        } catch (JsonProcessingException e) {
            throw new DabcException(file + ": it is not JSON: " + e.getOriginalMessage(), e);
        }
    }

    private static boolean isKnown(JsonNode layout) {
        return layout.path("version").isInt() && layout.path("version").asInt() == VERSION;
    }

    /** Replaces the file in one step. One that could not be read is kept under another name. */
    public synchronized Path save(JsonNode layout) {
        if (!isKnown(layout)) {
            throw new DabcException("a layout has \"version\": " + VERSION);
        }
        byte[] content = (layout.toPrettyString() + "\n").getBytes(StandardCharsets.UTF_8);
        if (content.length > LONGEST_BYTES) {
            throw new DabcException("the layout's file would be longer than " + LONGEST_BYTES + " bytes");
        }
        Path fresh = file.resolveSibling(file.getFileName() + ".new");
        try {
            if (Files.exists(file) && !isReadable()) {
                Files.copy(file, file.resolveSibling(file.getFileName() + ".unread-" + System.currentTimeMillis()));
            }
            Files.write(
                    fresh,
                    content,
                    StandardOpenOption.CREATE,
                    StandardOpenOption.TRUNCATE_EXISTING,
                    StandardOpenOption.SYNC);
            return Files.move(fresh, file, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            throw new DabcException("cannot write " + file + ": " + DabcException.describe(e), e);
        }
    }

    private boolean isReadable() {
        try {
            return isKnown(read());
        } catch (DabcException e) {
            return false;
        }
    }
}
