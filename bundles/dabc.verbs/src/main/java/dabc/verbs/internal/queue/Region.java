package dabc.verbs.internal.queue;

import com.ibm.disni.verbs.IbvMr;
import com.ibm.disni.verbs.IbvSge;
import java.nio.ByteBuffer;

/** Registered memory. Its bytes are little-endian. */
public record Region(ByteBuffer bytes, IbvMr key) {
    /** A part of it, for a work request. */
    public IbvSge element(int offset, int length) {
        IbvSge element = new IbvSge();
        element.setAddr(key.getAddr() + offset);
        element.setLength(length);
        element.setLkey(key.getLkey());
        return element;
    }
}
