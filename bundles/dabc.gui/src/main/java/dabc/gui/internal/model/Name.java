package dabc.gui.internal.model;

import dabc.dim.node.DabcNames;
import java.util.Optional;

/** A DIM name in the manual's four fields: {@code prefix/node/application/item}. */
record Name(String full, String prefix, String node, String application, String item) {
    /** Empty for a name of fewer fields. */
    static Optional<Name> of(String full) {
        String[] fields = full.split("/", 4);
        return fields.length < 4
                ? Optional.empty()
                : Optional.of(new Name(full, fields[0], fields[1], fields[2], fields[3]));
    }

    String server() {
        return prefix + "/" + node;
    }

    String sibling(String otherItem) {
        return server() + "/" + application + "/" + otherItem;
    }

    boolean isDabcState() {
        return item.equals("CoreState") && DabcNames.parse(full).isPresent();
    }

    boolean isMbsTaskList() {
        return application.equals("MSG") && item.equals("TaskList");
    }
}
