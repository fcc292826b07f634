package dabc.gui.internal.model;

/**
 * A node, as {@code /api/nodes} lists it.
 *
 * @param id the second field of its DIM names, such as {@code lx1:0}
 * @param kind dabc for ours, dabc2009 or mbs
 * @param state as the node says; or Lost; or Gone, if it was not taking data when it went
 */
public record NodeView(
        String id,
        String context,
        String host,
        int number,
        String kind,
        String state,
        String problem,
        String pendingUpdates,
        double eventsPerSecond,
        double bytesPerSecond) {
    public static final String LOST = "Lost";
    public static final String GONE = "Gone";
}
