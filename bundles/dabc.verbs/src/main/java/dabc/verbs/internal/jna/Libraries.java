package dabc.verbs.internal.jna;

import com.sun.jna.FunctionMapper;
import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import dabc.verbs.internal.jna.Layout.Macro;
import java.io.IOException;
import java.util.Locale;
import java.util.Map;

/** The system's functions, directly mapped: ibvAllocPd is ibv_alloc_pd. Pointers are longs. */
final class Libraries {
    static final String VERBS = "libibverbs.so.1";

    private static boolean loaded;

    private Libraries() {}

    static final class Libc {
        static native int poll(long descriptors, long count, int timeoutMs);

        static native int fcntl(int descriptor, int command, int argument);

        static native String strerror(int errno);

        private Libc() {}
    }

    static final class Verbs {
        static native int ibvQueryDevice(long context, long attributes);

        static native int ibvQueryPort(long context, byte port, long attributes);

        static native long ibvAllocPd(long context);

        static native int ibvDeallocPd(long pd);

        static native long ibvRegMr(long pd, long address, long length, int access);

        static native int ibvDeregMr(long mr);

        static native long ibvCreateCompChannel(long context);

        static native int ibvDestroyCompChannel(long channel);

        static native long ibvCreateCq(long context, int entries, long cqContext, long channel, int vector);

        static native int ibvDestroyCq(long cq);

        static native int ibvGetCqEvent(long channel, long cqResult, long contextResult);

        static native void ibvAckCqEvents(long cq, int events);

        static native long ibvCreateAh(long pd, long attributes);

        static native int ibvDestroyAh(long ah);

        private Verbs() {}
    }

    static final class Cm {
        static native long rdmaCreateEventChannel();

        static native void rdmaDestroyEventChannel(long channel);

        static native int rdmaCreateId(long channel, long idResult, long context, int portSpace);

        static native int rdmaDestroyId(long id);

        static native int rdmaSetOption(long id, int level, int name, long value, long length);

        static native int rdmaBindAddr(long id, long address);

        static native int rdmaListen(long id, int backlog);

        static native int rdmaResolveAddr(long id, long source, long destination, int timeoutMs);

        static native int rdmaResolveRoute(long id, int timeoutMs);

        static native int rdmaCreateQp(long id, long pd, long attributes);

        static native void rdmaDestroyQp(long id);

        static native int rdmaConnect(long id, long parameters);

        static native int rdmaAccept(long id, long parameters);

        static native int rdmaDisconnect(long id);

        static native int rdmaGetCmEvent(long channel, long eventResult);

        static native int rdmaAckCmEvent(long event);

        static native int rdmaJoinMulticast(long id, long group, long context);

        static native int rdmaLeaveMulticast(long id, long group);

        private Cm() {}
    }

    static synchronized void load() throws IOException {
        if (loaded) {
            return;
        }
        if (!Platform.isLinux() || !Platform.is64Bit()) {
            throw new IOException("it needs 64-bit Linux");
        }
        FunctionMapper names =
                (library, method) -> method.getName().replaceAll("[A-Z]", "_$0").toLowerCase(Locale.ROOT);
        // The libraries hold devices open in static data, which must outlast an update of this bundle.
        Map<String, Object> options = Map.of(
                Library.OPTION_FUNCTION_MAPPER,
                names,
                Library.OPTION_OPEN_FLAGS,
                Macro.RTLD_LAZY | Macro.RTLD_NODELETE);
        Native.register(Libc.class, NativeLibrary.getInstance("libc.so.6", options));
        Native.register(Verbs.class, NativeLibrary.getInstance(VERBS, options));
        Native.register(Cm.class, NativeLibrary.getInstance("librdmacm.so.1", options));
        loaded = true;
    }

    /** For the result of a function that gives a null pointer, and sets errno, when it fails. */
    static long made(String function, long pointer) throws IOException {
        if (pointer == 0) {
            throw failure(function, Native.getLastError());
        }
        return pointer;
    }

    /** For the result of a function that gives 0, or an errno, or -1 and sets errno. */
    static int check(String function, int result) throws IOException {
        if (result != 0) {
            throw failure(function, result == -1 ? Native.getLastError() : Math.abs(result));
        }
        return 0;
    }

    static IOException failure(String function, int errno) {
        return new IOException(function + ": " + Libc.strerror(errno));
    }
}
