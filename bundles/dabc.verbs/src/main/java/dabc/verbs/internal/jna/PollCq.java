package dabc.verbs.internal.jna;

import com.ibm.disni.verbs.IbvCQ;
import com.ibm.disni.verbs.IbvWC;
import com.ibm.disni.verbs.SVCPollCq;
import dabc.verbs.internal.jna.Layout.Wc;
import java.io.IOException;

/** Takes a batch of completions, and fills in their id, status, opcode and length. */
final class PollCq extends SVCPollCq implements Call<SVCPollCq> {
    private final IbvCQ cq;
    private final Driver driver;
    private final IbvWC[] completions;
    private final int most;
    private final Struct entries;
    private int polled;

    PollCq(IbvCQ cq, IbvWC[] completions, int most) {
        this.cq = cq;
        this.completions = completions;
        this.most = most;
        driver = Handles.driverOf(cq.getContext());
        entries = new Struct(most * Wc.SIZE);
    }

    @Override
    public void run() throws IOException {
        polled = driver.pollCq(Handles.of(cq), most, entries.address);
        if (polled < 0) {
            throw new IOException("ibv_poll_cq failed with " + polled);
        }
        for (int i = 0; i < polled; i++) {
            int at = i * Wc.SIZE;
            completions[i].setWr_id(entries.bytes.getLong(at + Wc.WR_ID));
            completions[i].setStatus(entries.bytes.getInt(at + Wc.STATUS));
            completions[i].setOpcode(entries.bytes.getInt(at + Wc.OPCODE));
            completions[i].setByte_len(entries.bytes.getInt(at + Wc.BYTE_LEN));
        }
    }

    @Override
    public int getPolls() {
        return polled;
    }
}
