package dabc.core.internal.runs;

import java.nio.file.Path;
import java.util.List;

/** One node's part of a run, with its files. */
record Share(NodeEntry node, List<FileEntry> files) {
    /** Between nodes, paths are taken from here. */
    private static final Path ROOT = Path.of("/");

    Share abandoned() {
        return new Share(node.abandoned(), files);
    }

    Fields toJson() {
        return new Fields()
                .put("node", node.toJson().asMap())
                .put(
                        "files",
                        files.stream().map(file -> file.toJson(ROOT).asMap()).toList());
    }

    static Share fromJson(Fields json) {
        return new Share(
                NodeEntry.fromJson(Fields.of(json.asMap().get("node"), "\"node\"")),
                json.objects("files").stream()
                        .map(file -> FileEntry.fromJson(file, ROOT))
                        .toList());
    }
}
