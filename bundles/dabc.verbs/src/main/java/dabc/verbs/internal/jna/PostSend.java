package dabc.verbs.internal.jna;

import com.ibm.disni.verbs.IbvSendWR;
import com.ibm.disni.verbs.SVCPostSend;
import dabc.verbs.internal.jna.Layout.SendWr;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;

/** A chain of send requests, which is changed in place and posted again and again. */
final class PostSend extends SVCPostSend implements Call<SVCPostSend> {
    private final Handles.Qp qp;
    private final Driver driver;
    private final Struct chain;
    private final Request[] requests;

    PostSend(Handles.Qp qp, List<IbvSendWR> given) throws IOException {
        this.qp = qp;
        driver = Handles.driverOf(qp.getContext());
        requests = new Request[given.size()];
        // After the requests, the pointer to the one that failed.
        chain = new Struct(requests.length * SendWr.SIZE + Long.BYTES);
        for (int i = 0; i < requests.length; i++) {
            IbvSendWR request = given.get(i);
            if (request.getOpcode() != IbvSendWR.IBV_WR_SEND) {
                throw new IOException("only IBV_WR_SEND is supported");
            }
            int at = i * SendWr.SIZE;
            Elements elements = new Elements(request.getSg_list());
            chain.bytes
                    .putLong(at + SendWr.WR_ID, request.getWr_id())
                    .putLong(at + SendWr.NEXT, i + 1 < requests.length ? chain.address + at + SendWr.SIZE : 0)
                    .putLong(at + SendWr.SG_LIST, elements.memory.address)
                    .putInt(at + SendWr.NUM_SGE, elements.all.length)
                    .putInt(at + SendWr.OPCODE, request.getOpcode())
                    .putInt(at + SendWr.SEND_FLAGS, request.getSend_flags());
            if (qp.membership != null) {
                qp.membership.address(chain.bytes, at);
            }
            requests[i] = new Request(chain.bytes, at, elements);
        }
    }

    @Override
    public void run() throws IOException {
        long failed = chain.address + chain.bytes.capacity() - Long.BYTES;
        Libraries.check("ibv_post_send", driver.postSend(Handles.of(qp), chain.address, failed));
    }

    @Override
    public SendWRMod getWrMod(int index) {
        return requests[index];
    }

    private record Request(ByteBuffer bytes, int at, Elements elements) implements SendWRMod {
        @Override
        public void setWr_id(long id) {
            bytes.putLong(at + SendWr.WR_ID, id);
        }

        @Override
        public long getWr_id() {
            return bytes.getLong(at + SendWr.WR_ID);
        }

        @Override
        public void setSend_flags(int flags) {
            bytes.putInt(at + SendWr.SEND_FLAGS, flags);
        }

        @Override
        public int getSend_flags() {
            return bytes.getInt(at + SendWr.SEND_FLAGS);
        }

        @Override
        public int getNum_sge() {
            return elements.all.length;
        }

        @Override
        public int getOpcode() {
            return IbvSendWR.IBV_WR_SEND;
        }

        @Override
        public RdmaMod getRdmaMod() {
            throw new UnsupportedOperationException("a send has no remote address");
        }

        @Override
        public SgeMod getSgeMod(int index) {
            return elements.all[index];
        }
    }
}
