package dabc.verbs.internal.queue;

import dabc.core.DabcException;
import java.io.IOException;

/** How many scatter-gather elements an adapter takes in one request, and so how many a queue pair asks for. */
record ElementLimit(int max) {
    /** DiSNI's stock provider cannot ask the adapter, and makes every queue pair with so many. */
    static final ElementLimit STOCK = new ElementLimit(4);

    /** A head and a payload. A buffer of more segments than fit is copied. */
    private static final int MIN_SEND = 2;

    /** More would enlarge every request, for buffers that hardly occur. */
    private static final int MAX_SEND = 16;

    interface PairMaker {
        void create(int sendElements, int receiveElements) throws IOException;
    }

    /** Makes a queue pair with as many elements in a send as it can have, and gives their number. */
    int createPair(int receiveElements, PairMaker maker) throws IOException {
        if (max < receiveElements) {
            throw new DabcException("the adapter takes " + max + " scatter-gather elements in a request, but "
                    + receiveElements + " are needed; use the NetDevice dabc::SocketDevice");
        }
        // An adapter's figure is its best case, which need not hold for each type and depth of queue.
        for (int send = Math.min(max, MAX_SEND); ; send = Math.max(MIN_SEND, send / 2)) {
            try {
                maker.create(send, receiveElements);
                return send;
            } catch (IOException refused) {
                if (send <= MIN_SEND) {
                    throw refused;
                }
            }
        }
    }
}
