package dabc.core.internal.node;

import dabc.core.DabcException;
import dabc.core.internal.tree.TreeItem;
import java.util.List;
import java.util.Optional;

/** The tree that DoConfigure would make, as far as it got, why it got no further, and what its parts warned of. */
public record Plan(TreeItem root, Optional<DabcException> failure, List<Warning> warnings) {
    /** @param source the part's path */
    public record Warning(String source, String text) {}
}
