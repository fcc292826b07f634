package dabc.verbs.internal.jna;

import com.ibm.disni.verbs.IbvQP;
import com.ibm.disni.verbs.IbvRecvWR;
import com.ibm.disni.verbs.SVCPostRecv;
import dabc.verbs.internal.jna.Layout.RecvWr;
import java.io.IOException;
import java.util.List;

/** A chain of receive requests, which is posted again and again as it is. */
final class PostRecv extends SVCPostRecv implements Call<SVCPostRecv> {
    private final IbvQP qp;
    private final Driver driver;
    private final Struct chain;
    private final Elements[] lists;

    PostRecv(IbvQP qp, List<IbvRecvWR> given) {
        this.qp = qp;
        driver = Handles.driverOf(qp.getContext());
        lists = new Elements[given.size()];
        // After the requests, the pointer to the one that failed.
        chain = new Struct(lists.length * RecvWr.SIZE + Long.BYTES);
        for (int i = 0; i < lists.length; i++) {
            int at = i * RecvWr.SIZE;
            lists[i] = new Elements(given.get(i).getSg_list());
            chain.bytes
                    .putLong(at + RecvWr.WR_ID, given.get(i).getWr_id())
                    .putLong(at + RecvWr.NEXT, i + 1 < lists.length ? chain.address + at + RecvWr.SIZE : 0)
                    .putLong(at + RecvWr.SG_LIST, lists[i].memory.address)
                    .putInt(at + RecvWr.NUM_SGE, lists[i].all.length);
        }
    }

    @Override
    public void run() throws IOException {
        long failed = chain.address + (long) lists.length * RecvWr.SIZE;
        Libraries.check("ibv_post_recv", driver.postRecv(Handles.of(qp), chain.address, failed));
    }

    @Override
    public RecvWRMod getWrMod(int index) {
        return () -> chain.bytes.getLong(index * RecvWr.SIZE + RecvWr.WR_ID);
    }
}
