package dabc.fuzz;

import dabc.core.Buffer;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** A buffer of one segment, without a pool or a node. */
public final class HeapBuffer implements InvocationHandler {
    private static final int HEADER_BYTES = 64;

    public final Buffer buffer =
            (Buffer) Proxy.newProxyInstance(Buffer.class.getClassLoader(), new Class<?>[] {Buffer.class}, this);
    private final ByteBuffer data;
    private final ByteBuffer header = ByteBuffer.allocate(HEADER_BYTES).limit(0);
    private int type;
    private int events;
    private int releases;

    public HeapBuffer(ByteBuffer data) {
        this.data = data.order(ByteOrder.LITTLE_ENDIAN);
    }

    public int releases() {
        return releases;
    }

    @Override
    public Object invoke(Object proxy, Method method, Object[] arguments) {
        return switch (method.getName()) {
            case "data" -> data;
            case "header" -> header;
            case "size" -> data.remaining();
            case "next" -> null;
            case "type" -> type;
            case "setType" -> type = (int) arguments[0];
            case "events" -> events;
            case "setEvents" -> events = (int) arguments[0];
            case "release" -> releases++;
            default -> throw new UnsupportedOperationException(method.getName());
        };
    }
}
