package dabc.dim.testing;

import dabc.dim.internal.wire.Entry;
import dabc.dim.internal.wire.Greeting;
import dabc.dim.internal.wire.Location;
import dabc.dim.internal.wire.Lookup;
import dabc.dim.internal.wire.Order;
import dabc.dim.internal.wire.Registration;
import dabc.dim.internal.wire.Request;
import dabc.dim.internal.wire.ServerInfo;
import dabc.dim.internal.wire.Update;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.Socket;
import java.net.SocketException;
import java.net.SocketTimeoutException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A blocking socket that speaks packets, to play a peer that our own parties would never be. */
public final class RawPeer implements AutoCloseable {
    private final Socket socket;
    private final DataInputStream input;

    public RawPeer(Socket socket) throws IOException {
        this.socket = socket;
        socket.setSoTimeout((int) Rig.PATIENCE.toMillis());
        socket.setTcpNoDelay(true);
        input = new DataInputStream(new BufferedInputStream(socket.getInputStream()));
    }

    public static ByteBuffer words(int... words) {
        ByteBuffer bytes = ByteBuffer.allocate(Integer.BYTES * words.length).order(ByteOrder.LITTLE_ENDIAN);
        bytes.asIntBuffer().put(words);
        return bytes;
    }

    public static byte[] join(ByteBuffer... parts) {
        ByteBuffer all = ByteBuffer.allocate(
                Stream.of(parts).mapToInt(ByteBuffer::remaining).sum());
        Stream.of(parts).forEach(part -> all.put(part.duplicate()));
        return all.array();
    }

    public RawPeer send(ByteBuffer... parts) throws IOException {
        socket.getOutputStream().write(join(parts));
        return this;
    }

    public RawPeer request(String name, int id, int kind) throws IOException {
        return send(Request.of(name, id, kind, 0).encode());
    }

    /** Registers as a server that offers the names in format I. */
    public RawPeer register(ServerInfo server, String... names) throws IOException {
        List<Entry> entries = IntStream.range(0, names.length)
                .mapToObj(i -> Entry.of(names[i], i + 1, false, "I"))
                .toList();
        return send(new Registration(server, entries).encode());
    }

    public ByteBuffer body() throws IOException {
        input.skipNBytes(Integer.BYTES);
        int length = Integer.reverseBytes(input.readInt());
        input.skipNBytes(Integer.BYTES);
        ByteBuffer body = ByteBuffer.wrap(input.readNBytes(length)).order(ByteOrder.LITTLE_ENDIAN);
        return Greeting.decode(body) == null ? body : body();
    }

    public Update update() throws IOException {
        return Update.decode(body(), true);
    }

    public Order order() throws IOException {
        return Order.decode(body());
    }

    public Location lookUp(String name, int id) throws IOException {
        return Location.decode(send(new Lookup(name, id).encode()).body());
    }

    /** Reads to the end of the stream; false if it does not come. */
    public boolean isHungUp() throws IOException {
        try {
            input.transferTo(OutputStream.nullOutputStream());
            return true;
        } catch (SocketTimeoutException e) {
            return false;
        } catch (SocketException reset) {
            return true;
        }
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }
}
