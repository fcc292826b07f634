package dabc.core.internal.node;

import dabc.core.internal.tree.TreeItem;
import java.util.List;

/** Finds what has no effect in a node's setup file, once DoConfigure has shown what the parts read. */
public interface SetupReview {
    /**
     * One line for each finding, with its place.
     *
     * @param items the node's tree at the end of DoConfigure
     * @param complete whether the setup's own parts were all made; if not, their keys cannot be judged
     */
    List<String> warnings(List<TreeItem> items, boolean complete) throws InterruptedException;
}
