package dabc.verbs.internal.jna;

import com.sun.jna.Native;
import dabc.verbs.internal.jna.Layout.Macro;
import dabc.verbs.internal.jna.Layout.PollFd;
import dabc.verbs.internal.jna.Libraries.Libc;
import java.io.IOException;

/** Waits for an event channel's file descriptor, on one thread. */
final class Doorbell {
    /** Room for the two pointers that taking an event may give. */
    final Struct results = new Struct(2 * Long.BYTES);

    private final Struct request = new Struct(PollFd.SIZE);

    Doorbell(int descriptor) throws IOException {
        // An event can be withdrawn between the wait and the read, which must then not block.
        Libraries.check("fcntl", Libc.fcntl(descriptor, Macro.F_SETFL, Macro.O_NONBLOCK));
        request.bytes.putInt(PollFd.FD, descriptor).putShort(PollFd.EVENTS, (short) Macro.POLLIN);
    }

    boolean await(int timeoutMs) throws IOException {
        int ready = Libc.poll(request.address, 1, timeoutMs);
        return succeeded("poll", Math.min(ready, 0)) && ready > 0;
    }

    /** False if the call is merely to be tried again. */
    static boolean succeeded(String function, int result) throws IOException {
        if (result == 0) {
            return true;
        }
        int errno = Native.getLastError();
        if (errno != Macro.EAGAIN && errno != Macro.EINTR) {
            throw Libraries.failure(function, errno);
        }
        return false;
    }
}
