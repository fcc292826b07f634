package dabc.gui.internal.mbssim;

import dabc.dim.DimSettings;
import dabc.mbs.Mbs;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What to simulate.
 *
 * @param nodes the first is the master
 * @param dim null for no DIM face
 * @param token what commands must be signed with
 * @param directory the MBS working directory, for procedures and files
 */
record Options(
        List<Place> nodes,
        boolean prompter,
        String address,
        double eventsPerSecond,
        int payloadBytes,
        DimSetup selection,
        @Nullable DimSettings dim,
        String token,
        String guiNode,
        Path directory,
        Consumer<String> console) {
    /** A node's name and ports; 0 takes a free one. */
    record Place(String name, int transportPort, int streamPort) {}

    int eventBytes() {
        return Mbs.EVENT_HEADER_BYTES + Mbs.SUBEVENT_HEADER_BYTES + payloadBytes;
    }
}
