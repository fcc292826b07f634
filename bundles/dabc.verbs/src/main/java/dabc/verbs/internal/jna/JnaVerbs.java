package dabc.verbs.internal.jna;

import static dabc.verbs.internal.jna.Libraries.check;
import static dabc.verbs.internal.jna.Libraries.made;

import com.ibm.disni.verbs.IbvCQ;
import com.ibm.disni.verbs.IbvCompChannel;
import com.ibm.disni.verbs.IbvContext;
import com.ibm.disni.verbs.IbvMr;
import com.ibm.disni.verbs.IbvPd;
import com.ibm.disni.verbs.IbvQP;
import com.ibm.disni.verbs.IbvRecvWR;
import com.ibm.disni.verbs.IbvSendWR;
import com.ibm.disni.verbs.IbvWC;
import com.ibm.disni.verbs.RdmaVerbs;
import com.ibm.disni.verbs.SVCDeregMr;
import com.ibm.disni.verbs.SVCPollCq;
import com.ibm.disni.verbs.SVCPostRecv;
import com.ibm.disni.verbs.SVCPostSend;
import com.ibm.disni.verbs.SVCRegMr;
import com.ibm.disni.verbs.SVCReqNotify;
import com.sun.jna.Native;
import com.sun.jna.Pointer;
import dabc.verbs.internal.jna.Libraries.Verbs;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Protection domains, memory regions and completion queues. */
final class JnaVerbs extends RdmaVerbs {
    @Override
    public IbvPd allocPd(IbvContext context) throws IOException {
        return new Handles.Pd(made("ibv_alloc_pd", Verbs.ibvAllocPd(Handles.of(context))), context);
    }

    @Override
    public int deallocPd(IbvPd pd) throws IOException {
        check("ibv_dealloc_pd", Verbs.ibvDeallocPd(Handles.of(pd)));
        pd.close();
        return 0;
    }

    @Override
    public IbvCompChannel createCompChannel(IbvContext context) throws IOException {
        return new Handles.CompChannel(
                made("ibv_create_comp_channel", Verbs.ibvCreateCompChannel(Handles.of(context))), context);
    }

    @Override
    public int destroyCompChannel(IbvCompChannel channel) throws IOException {
        check("ibv_destroy_comp_channel", Verbs.ibvDestroyCompChannel(Handles.of(channel)));
        channel.close();
        return 0;
    }

    @Override
    public IbvCQ createCQ(IbvContext context, IbvCompChannel channel, int entries, int vector) throws IOException {
        long cq =
                made("ibv_create_cq", Verbs.ibvCreateCq(Handles.of(context), entries, 0, Handles.of(channel), vector));
        return new Handles.Cq(cq, context, channel);
    }

    @Override
    public int destroyCQ(IbvCQ cq) throws IOException {
        check("ibv_destroy_cq", Verbs.ibvDestroyCq(Handles.of(cq)));
        cq.close();
        return 0;
    }

    @Override
    public boolean getCqEvent(IbvCompChannel channel, IbvCQ cq, int timeoutMs) throws IOException {
        long pointer = Handles.of(channel);
        Doorbell doorbell = ((Handles.CompChannel) channel).doorbell;
        long results = doorbell.results.address;
        return doorbell.await(timeoutMs)
                && Doorbell.succeeded("ibv_get_cq_event", Verbs.ibvGetCqEvent(pointer, results, results + Long.BYTES));
    }

    @Override
    public int ackCqEvents(IbvCQ cq, int events) throws IOException {
        Verbs.ibvAckCqEvents(Handles.of(cq), events);
        return 0;
    }

    @Override
    public SVCRegMr regMr(IbvPd pd, ByteBuffer memory, int access) {
        return regMr(pd, Pointer.nativeValue(Native.getDirectBufferPointer(memory)), memory.capacity(), access);
    }

    @Override
    public SVCRegMr regMr(IbvPd pd, long address, int length, int access) {
        final class Register extends SVCRegMr implements Call<SVCRegMr> {
            private @Nullable IbvMr region;

            @Override
            public void run() throws IOException {
                long pointer = made("ibv_reg_mr", Verbs.ibvRegMr(Handles.of(pd), address, length, access));
                region = new Handles.Mr(pointer, pd.getContext(), address, length, access);
            }

            @Override
            public @Nullable IbvMr getMr() {
                return region;
            }
        }
        return new Register();
    }

    @Override
    public SVCDeregMr deregMr(IbvMr region) {
        final class Deregister extends SVCDeregMr implements Call<SVCDeregMr> {
            @Override
            public void run() throws IOException {
                check("ibv_dereg_mr", Verbs.ibvDeregMr(Handles.of(region)));
                region.close();
            }
        }
        return new Deregister();
    }

    @Override
    public SVCReqNotify reqNotifyCQ(IbvCQ cq, boolean solicitedOnly) {
        Driver driver = Handles.driverOf(cq.getContext());
        final class Notify extends SVCReqNotify implements Call<SVCReqNotify> {
            @Override
            public void run() throws IOException {
                check("ibv_req_notify_cq", driver.reqNotifyCq(Handles.of(cq), solicitedOnly ? 1 : 0));
            }
        }
        return new Notify();
    }

    @Override
    public SVCPostSend postSend(IbvQP qp, List<IbvSendWR> requests, @Nullable List<IbvSendWR> unused)
            throws IOException {
        return new PostSend((Handles.Qp) qp, requests);
    }

    @Override
    public SVCPostRecv postRecv(IbvQP qp, List<IbvRecvWR> requests, @Nullable List<IbvRecvWR> unused) {
        return new PostRecv(qp, requests);
    }

    @Override
    public SVCPollCq pollCQ(IbvCQ cq, IbvWC[] completions, int most) {
        return new PollCq(cq, completions, most);
    }

    /** On-demand paging is not offered, which -1 says. */
    @Override
    public int queryOdpSupport(IbvContext context) {
        return -1;
    }

    @Override
    public int expPrefetchMr(IbvMr region, long address, int length) throws IOException {
        throw new IOException("on-demand paging is not supported");
    }
}
