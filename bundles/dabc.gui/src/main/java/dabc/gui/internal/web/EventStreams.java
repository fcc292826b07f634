package dabc.gui.internal.web;

import dabc.gui.internal.access.Refusal;
import dabc.gui.internal.board.Board;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Server-sent events: first all of the board, then its changes. A reader that is slow holds up only its own thread. */
final class EventStreams {
    private static final int MOST_STREAMS = 100;
    private static final long LOOK_MS = 200;

    /** An empty change is sent this often, so that a page can tell a quiet experiment from a dead link. */
    private static final int LOOKS_PER_BEAT = 5;

    private final Board board;
    private final Semaphore room = new Semaphore(MOST_STREAMS);
    private final CountDownLatch ended = new CountDownLatch(1);

    EventStreams(Board board) {
        this.board = board;
    }

    @Nullable
    Object serve(Exchange exchange) throws InterruptedException {
        if (!room.tryAcquire()) {
            throw new Refusal(503, MOST_STREAMS + " pages are open already");
        }
        try {
            exchange.response.setContentType("text/event-stream; charset=utf-8");
            exchange.response.setHeader("X-Accel-Buffering", "no");
            if (!exchange.request.getMethod().equals("HEAD")) {
                stream(exchange.response.getOutputStream());
            }
        } catch (IOException readerHasLeft) {
            // That is how every stream ends.
        } finally {
            room.release();
        }
        return null;
    }

    private void stream(OutputStream out) throws IOException, InterruptedException {
        long version = 0;
        int quiet = 0;
        do {
            Board.Changes changes = board.since(version);
            if (changes.version() != version || ++quiet >= LOOKS_PER_BEAT) {
                String event = changes.whole() ? "snapshot" : "change";
                out.write(("event: " + event + "\ndata: " + changes.json() + "\n\n").getBytes(StandardCharsets.UTF_8));
                out.flush();
                version = changes.version();
                quiet = 0;
            }
        } while (!ended.await(LOOK_MS, TimeUnit.MILLISECONDS));
    }

    void end() {
        ended.countDown();
    }
}
