package dabc.verbs.internal.jna;

import com.sun.jna.Native;
import com.sun.jna.Pointer;
import java.lang.ref.Reference;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Zeroed memory for native code, which lives as long as this object. A try block keeps one alive during a call. */
final class Struct implements AutoCloseable {
    final ByteBuffer bytes;
    final long address;

    Struct(int size) {
        bytes = ByteBuffer.allocateDirect(size).order(ByteOrder.nativeOrder());
        address = Pointer.nativeValue(Native.getDirectBufferPointer(bytes));
    }

    static int intAt(long address) {
        return new Pointer(address).getInt(0);
    }

    static long pointerAt(long address) {
        return new Pointer(address).getLong(0);
    }

    static byte[] bytesAt(long address, int count) {
        return new Pointer(address).getByteArray(0, count);
    }

    @Override
    @SuppressWarnings("ReachabilityFenceUsage") // A try block calls this in its finally.
    public void close() {
        Reference.reachabilityFence(bytes);
    }
}
