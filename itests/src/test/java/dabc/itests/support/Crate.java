package dabc.itests.support;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** Plays a classic big-endian MBS node on loopback, from the buffers of a big-endian LMD file with 16 KiB buffers. */
public final class Crate implements AutoCloseable {
    private static final int BUFFER_BYTES = 16_384;

    private final ServerSocket listener = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
    private final CompletableFuture<Socket> served = new CompletableFuture<>();

    public Crate(Path file) throws IOException {
        byte[] bytes = Files.readAllBytes(file);
        new Thread(() -> {
                    try {
                        Socket client = listener.accept();
                        client.getOutputStream()
                                .write(ByteBuffer.allocate(16)
                                        .putInt(1)
                                        .putInt(BUFFER_BYTES)
                                        .putInt(10)
                                        .putInt(4)
                                        .array());
                        client.getOutputStream().write(bytes, BUFFER_BYTES, bytes.length - BUFFER_BYTES);
                        served.complete(client);
                    } catch (IOException e) {
                        served.completeExceptionally(e);
                    }
                })
                .start();
    }

    public int port() {
        return listener.getLocalPort();
    }

    /** Waits until all has been handed to the socket. The connection stays open, as a real node's does. */
    public void awaitServed() throws Exception {
        served.get(Program.PATIENCE.toSeconds(), TimeUnit.SECONDS);
    }

    @Override
    public void close() throws IOException {
        listener.close();
        if (served.isDone() && !served.isCompletedExceptionally()) {
            served.join().close();
        }
    }
}
