package dabc.dim.internal.wire;

import dabc.dim.DimEntry;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The text of service lists: a line {@code name|format|kind} per service, where the halves of an RPC make one. */
public final class Listing {
    private Listing() {}

    public static String write(Collection<Entry> entries) {
        Map<String, Entry> inputs = new HashMap<>();
        Map<String, Entry> outputs = new HashMap<>();
        for (Entry entry : entries) {
            String rpc = rpcOf(entry);
            if (rpc != null) {
                (entry.isCommand() ? inputs : outputs).put(rpc, entry);
            }
        }
        StringBuilder lines = new StringBuilder();
        for (Entry entry : entries) {
            String rpc = rpcOf(entry);
            Entry other = rpc == null ? null : (entry.isCommand() ? outputs : inputs).get(rpc);
            if (other == null) {
                lines.append(entry.name()).append('|').append(entry.format());
                lines.append(entry.isCommand() ? "|CMD\n" : "|\n");
            } else if (entry.isCommand()) {
                lines.append(rpc + '|' + entry.format() + ',' + other.format() + "|RPC\n");
            }
        }
        return lines.toString();
    }

    /** Sorted by name. Lines of another shape are skipped, so that one odd name does not hide the rest. */
    public static List<DimEntry> read(String lines) {
        return lines.lines()
                .map(line -> line.split("\\|", -1))
                .filter(parts -> parts.length == 3)
                .map(parts -> new DimEntry(parts[0], parts[1], kindOf(parts[2])))
                .sorted(Comparator.comparing(DimEntry::name))
                .toList();
    }

    private static @Nullable String rpcOf(Entry entry) {
        return Names.stem(entry.name(), entry.isCommand() ? Names.RPC_IN : Names.RPC_OUT);
    }

    private static DimEntry.Kind kindOf(String word) {
        return switch (word) {
            case "CMD" -> DimEntry.Kind.COMMAND;
            case "RPC" -> DimEntry.Kind.RPC;
            default -> DimEntry.Kind.SERVICE;
        };
    }
}
