package dabc.core.internal.runs;

import dabc.core.DabcException;
import dabc.core.FileFormat.Contents;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A data file in a record.
 *
 * @param path absolute, on its node's host
 * @param session that of its node's {@link NodeEntry}
 * @param closed null if it is not known to be; it may then hold more than its contents say
 * @param fault why its events count as lost, as in "was deleted"; null if they do not
 */
record FileEntry(
        Path path,
        String format,
        String node,
        String session,
        Instant opened,
        @Nullable Instant closed,
        Contents contents,
        @Nullable String fault) {

    static String inWords(Contents contents) {
        return contents.events() == 0
                ? "no events"
                : contents.events() + " events (" + contents.first() + " to " + contents.last() + ", " + contents.gaps()
                        + " gaps), " + contents.bytes() + " bytes, CRC " + hex(contents.crc());
    }

    private static String hex(int crc) {
        return HexFormat.of().toHexDigits(crc);
    }

    /** Relative if it is in the record's folder, so that the folder can be moved. */
    Path pathFrom(Path folder) {
        return path.startsWith(folder) ? folder.relativize(path) : path;
    }

    /** Where the file is now. Whoever names a folder wants that copy, even if the original is still there. */
    Optional<Path> locate(List<Path> dataFolders, RunFolder records) {
        String name = String.valueOf(path.getFileName());
        return Stream.concat(
                        dataFolders.stream().map(folder -> folder.resolve(name)),
                        Stream.of(path, records.path().resolve(name)))
                .filter(Files::isRegularFile)
                .findFirst();
    }

    Fields toJson(Path folder) {
        boolean empty = contents.events() == 0;
        Fields json = new Fields()
                .put("path", pathFrom(folder))
                .put("format", format)
                .put("node", node)
                .put("session", session)
                .put("opened", opened)
                .put("closed", closed)
                .put("events", contents.events())
                .put("bytes", contents.bytes())
                .put("first", empty ? null : contents.first())
                .put("last", empty ? null : contents.last())
                .put("gaps", contents.gaps())
                .put("crc", hex(contents.crc()));
        return fault == null ? json : json.put("fault", fault);
    }

    static FileEntry fromJson(Fields json, Path folder) {
        long events = json.number("events");
        if (!json.text("crc").matches("\\p{XDigit}{8}")) {
            throw new DabcException("\"crc\" is not 8 hexadecimal digits");
        }
        Contents contents = new Contents(
                events,
                json.number("bytes"),
                events == 0 ? 0 : json.number("first"),
                events == 0 ? 0 : json.number("last"),
                json.number("gaps"),
                HexFormat.fromHexDigits(json.text("crc")));
        try {
            return new FileEntry(
                    folder.resolve(json.text("path")),
                    json.text("format"),
                    json.text("node"),
                    json.text("session"),
                    json.time("opened"),
                    json.timeOrNull("closed"),
                    contents,
                    json.textOrNull("fault"));
        } catch (InvalidPathException e) {
            throw new DabcException("\"path\" cannot be a file name: " + e.getReason(), e);
        }
    }
}
