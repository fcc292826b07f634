package dabc.verbs.internal.jna;

import com.ibm.disni.verbs.IbvSge;
import com.ibm.disni.verbs.SVCPostSend;
import dabc.verbs.internal.jna.Layout.Sge;
import java.nio.ByteBuffer;
import java.util.List;

/** A request's scatter-gather list in native memory. */
final class Elements {
    final Struct memory;
    final Element[] all;

    Elements(List<IbvSge> given) {
        memory = new Struct(Math.max(1, given.size()) * Sge.SIZE);
        all = new Element[given.size()];
        for (int i = 0; i < all.length; i++) {
            all[i] = new Element(memory.bytes, i * Sge.SIZE);
            all[i].setAddr(given.get(i).getAddr());
            all[i].setLength(given.get(i).getLength());
            all[i].setLkey(given.get(i).getLkey());
        }
    }

    record Element(ByteBuffer bytes, int at) implements SVCPostSend.SgeMod {
        @Override
        public void setAddr(long address) {
            bytes.putLong(at + Sge.ADDR, address);
        }

        @Override
        public long getAddr() {
            return bytes.getLong(at + Sge.ADDR);
        }

        @Override
        public void setLength(int length) {
            bytes.putInt(at + Sge.LENGTH, length);
        }

        @Override
        public int getLength() {
            return bytes.getInt(at + Sge.LENGTH);
        }

        @Override
        public void setLkey(int key) {
            bytes.putInt(at + Sge.LKEY, key);
        }

        @Override
        public int getLkey() {
            return bytes.getInt(at + Sge.LKEY);
        }
    }
}
