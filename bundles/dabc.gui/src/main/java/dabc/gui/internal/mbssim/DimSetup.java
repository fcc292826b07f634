package dabc.gui.internal.mbssim;

import dabc.core.DabcException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The file {@code dimsetup}: which optional services a node publishes, and the upper limits of its meters. */
final class DimSetup {
    static final DimSetup ALL = new DimSetup(Map.of(), true);

    /** What the file that comes with MBS selects. */
    static final DimSetup USUAL = new DimSetup(
            Map.of("* EventRate", 0.0, "* DataRateKb", 0.0, "* BuildingMode", 0.0, "* EventBuilding", 0.0), false);

    private static final int LARGEST_BYTES = 1 << 20;
    private static final Pattern LINE = Pattern.compile(
            "(\\*|[\\w.-]++)\\s++(\\w++)(?:\\s*+:\\s*+((?:\\d++\\.?\\d*+|\\.\\d++)(?:[eE][+-]?\\d)?))?");

    /** By node and name; 0 for no limit. */
    private final Map<String, Double> limits;

    private final boolean all;

    private DimSetup(Map<String, Double> limits, boolean all) {
        this.limits = limits;
        this.all = all;
    }

    static DimSetup read(Path file, Consumer<String> warnings) {
        try (InputStream in = Files.newInputStream(file)) {
            byte[] bytes = in.readNBytes(LARGEST_BYTES + 1);
            if (bytes.length > LARGEST_BYTES) {
                throw new IOException("it is larger than 1 MiB");
            }
            return parse(new String(bytes, StandardCharsets.UTF_8), file.toString(), warnings);
        } catch (IOException e) {
            throw new DabcException("cannot read " + file + ": " + DabcException.describe(e), e);
        }
    }

    static DimSetup parse(String text, String source, Consumer<String> warnings) {
        Set<String> known = Services.optionalNames();
        Map<String, Double> limits = new HashMap<>();
        List<String> lines = text.replace("\uFEFF", "").lines().toList();
        for (int i = 0; i < lines.size(); i++) {
            String line = lines.get(i).split("#", 2)[0].strip();
            String where = source + ", line " + (i + 1) + ": ";
            Matcher match = LINE.matcher(line);
            if (line.isEmpty()) {
                continue;
            }
            if (!match.matches()) {
                throw new DabcException(where + "expected NODE NAME or NODE NAME : LIMIT, as in * EventRate : 10000.");
            }
            if (!known.contains(match.group(2))) {
                // Another MBS version may have it.
                warnings.accept(where + match.group(2) + " is no optional service, and is passed over");
            }
            limits.put(
                    match.group(1).toUpperCase(Locale.ROOT) + " " + match.group(2),
                    match.group(3) == null ? 0 : Double.parseDouble(match.group(3)));
        }
        return new DimSetup(limits, false);
    }

    boolean selects(String node, String name) {
        return all || limits.containsKey(node + " " + name) || limits.containsKey("* " + name);
    }

    /** A node's own line goes before that for all. */
    double upperLimit(String node, String name, double usual) {
        double own = limits.getOrDefault(node + " " + name, 0.0);
        double common = limits.getOrDefault("* " + name, 0.0);
        return own > 0 ? own : common > 0 ? common : usual;
    }
}
