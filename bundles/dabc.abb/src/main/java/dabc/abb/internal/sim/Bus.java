package dabc.abb.internal.sim;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Host memory as the simulated board sees it. Pages are scattered above 4 GiB, and the board works on copies of them,
 * as it does behind bounce buffers: a missing synchronization shows as stale data. Under the simulated kernel's lock.
 */
final class Bus {
    static final int PAGE = 4096;

    private static final long FIRST_ADDRESS = 0x7_0000_0000L;

    record Page(long address, int size) {}

    record Pinned(ByteBuffer host, ByteBuffer copy, List<Page> pages) {}

    private final Map<Integer, Pinned> byHandle = new HashMap<>();
    private final TreeMap<Long, ByteBuffer> byAddress = new TreeMap<>();
    private int handles;
    private long pagesGiven;

    int pin(ByteBuffer host, long userAddress) {
        ByteBuffer copy = ByteBuffer.allocate(host.capacity());
        List<Page> pages = new ArrayList<>();
        for (int done = 0; done < host.capacity(); ) {
            int inPage = (int) ((userAddress + done) % PAGE);
            int size = Math.min(PAGE - inPage, host.capacity() - done);
            // Downwards, so that no page is followed on the bus by its successor.
            Page page = new Page(FIRST_ADDRESS - ++pagesGiven * PAGE + inPage, size);
            pages.add(page);
            byAddress.put(page.address(), copy.slice(done, size));
            done += size;
        }
        byHandle.put(handles, new Pinned(host, copy, pages));
        return handles++;
    }

    Pinned pinned(int handle) throws IOException {
        Pinned pinned = byHandle.get(handle);
        if (pinned == null) {
            throw new IOException("Invalid argument: no memory has the handle " + handle);
        }
        return pinned;
    }

    void unpin(int handle) throws IOException {
        pinned(handle).pages().forEach(page -> byAddress.remove(page.address()));
        byHandle.remove(handle);
    }

    int timesPinned() {
        return handles;
    }

    int piecesPinned() {
        return byHandle.size();
    }

    /** Null unless all of the range lies in one pinned page. */
    @Nullable
    ByteBuffer at(long address, int bytes) {
        Map.Entry<Long, ByteBuffer> page = byAddress.floorEntry(address);
        if (page == null || address - page.getKey() + bytes > page.getValue().capacity()) {
            return null;
        }
        return page.getValue().slice((int) (address - page.getKey()), bytes).order(ByteOrder.LITTLE_ENDIAN);
    }
}
