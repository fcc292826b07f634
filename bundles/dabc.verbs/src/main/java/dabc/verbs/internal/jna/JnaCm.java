package dabc.verbs.internal.jna;

import static dabc.verbs.internal.jna.Libraries.check;

import com.ibm.disni.verbs.IbvPd;
import com.ibm.disni.verbs.IbvQP;
import com.ibm.disni.verbs.IbvQPInitAttr;
import com.ibm.disni.verbs.RdmaCm;
import com.ibm.disni.verbs.RdmaCmEvent;
import com.ibm.disni.verbs.RdmaCmEvent.EventType;
import com.ibm.disni.verbs.RdmaCmId;
import com.ibm.disni.verbs.RdmaConnParam;
import com.ibm.disni.verbs.RdmaEventChannel;
import dabc.verbs.internal.jna.Layout.CmEvent;
import dabc.verbs.internal.jna.Layout.ConnParam;
import dabc.verbs.internal.jna.Layout.QpInitAttr;
import dabc.verbs.internal.jna.Libraries.Cm;
import java.io.IOException;
import java.net.SocketAddress;
import org.jspecify.annotations.Nullable;

/** The connection manager. As in the stock provider, an event is acknowledged before the caller sees it. */
@SuppressWarnings("EnumOrdinal") // DiSNI's ordinals are C's values.
final class JnaCm extends RdmaCm {
    @Override
    public RdmaEventChannel createEventChannel() throws IOException {
        return new Handles.EventChannel(Libraries.made("rdma_create_event_channel", Cm.rdmaCreateEventChannel()));
    }

    @Override
    public RdmaCmId createId(RdmaEventChannel channel, short portSpace) throws IOException {
        try (Struct result = new Struct(Long.BYTES)) {
            check("rdma_create_id", Cm.rdmaCreateId(Handles.of(channel), result.address, 0, portSpace));
            return ((Handles.EventChannel) channel).add(result.bytes.getLong(0));
        }
    }

    @Override
    public IbvQP createQP(RdmaCmId id, IbvPd pd, IbvQPInitAttr wanted) throws IOException {
        try (Struct attributes = new Struct(QpInitAttr.SIZE)) {
            attributes
                    .bytes
                    .putLong(QpInitAttr.SEND_CQ, Handles.of(wanted.getSend_cq()))
                    .putLong(QpInitAttr.RECV_CQ, Handles.of(wanted.getRecv_cq()))
                    .putInt(QpInitAttr.MAX_SEND_WR, wanted.cap().getMax_send_wr())
                    .putInt(QpInitAttr.MAX_RECV_WR, wanted.cap().getMax_recv_wr())
                    .putInt(QpInitAttr.MAX_SEND_SGE, wanted.cap().getMax_send_sge())
                    .putInt(QpInitAttr.MAX_RECV_SGE, wanted.cap().getMax_recv_sge())
                    .putInt(QpInitAttr.MAX_INLINE_DATA, wanted.cap().getMax_inline_data())
                    .putInt(QpInitAttr.QP_TYPE, wanted.getQp_type())
                    .putInt(QpInitAttr.SQ_SIG_ALL, wanted.getSq_sig_all());
            check("rdma_create_qp", Cm.rdmaCreateQp(Handles.of(id), Handles.of(pd), attributes.address));
            return ((Handles.Id) id).adoptQp(pd);
        }
    }

    @Override
    public void bindAddr(RdmaCmId id, SocketAddress address) throws IOException {
        try (Struct local = SocketAddresses.toC(address)) {
            check("rdma_bind_addr", Cm.rdmaBindAddr(Handles.of(id), local.address));
        }
    }

    @Override
    public void listen(RdmaCmId id, int backlog) throws IOException {
        check("rdma_listen", Cm.rdmaListen(Handles.of(id), backlog));
    }

    @Override
    public void resolveAddr(RdmaCmId id, SocketAddress source, SocketAddress destination, int timeoutMs)
            throws IOException {
        try (Struct from = SocketAddresses.toC(source);
                Struct to = SocketAddresses.toC(destination)) {
            check("rdma_resolve_addr", Cm.rdmaResolveAddr(Handles.of(id), from.address, to.address, timeoutMs));
        }
    }

    @Override
    public void resolveRoute(RdmaCmId id, int timeoutMs) throws IOException {
        check("rdma_resolve_route", Cm.rdmaResolveRoute(Handles.of(id), timeoutMs));
    }

    @Override
    public @Nullable RdmaCmEvent getCmEvent(RdmaEventChannel given, int timeoutMs) throws IOException {
        Handles.EventChannel channel = (Handles.EventChannel) given;
        long pointer = Handles.of(channel);
        Struct result = channel.doorbell.results;
        if (!channel.doorbell.await(timeoutMs)
                || !Doorbell.succeeded("rdma_get_cm_event", Cm.rdmaGetCmEvent(pointer, result.address))) {
            return null;
        }
        long event = result.bytes.getLong(0);
        try {
            return copyOf(event, channel);
        } finally {
            Cm.rdmaAckCmEvent(event);
        }
    }

    private static RdmaCmEvent copyOf(long event, Handles.EventChannel channel) throws IOException {
        int type = Struct.intAt(event + CmEvent.EVENT);
        long idPointer = Struct.pointerAt(event + CmEvent.ID);
        Handles.Id id = type == EventType.RDMA_CM_EVENT_CONNECT_REQUEST.ordinal()
                ? channel.add(idPointer)
                : channel.ids.get(idPointer);
        if (type == EventType.RDMA_CM_EVENT_MULTICAST_JOIN.ordinal() && id != null) {
            Membership membership = id.membership();
            if (membership != null) {
                membership.joined(event, id.getQp().getPd());
            }
        }
        return new Handles.Event(event, channel.ids.get(Struct.pointerAt(event + CmEvent.LISTEN_ID)), id);
    }

    @Override
    public int ackCmEvent(RdmaCmEvent event) {
        return 0;
    }

    @Override
    public void connect(RdmaCmId id, RdmaConnParam given) throws IOException {
        try (Struct parameters = toC(given)) {
            check("rdma_connect", Cm.rdmaConnect(Handles.of(id), parameters.address));
        }
    }

    @Override
    public void accept(RdmaCmId id, RdmaConnParam given) throws IOException {
        try (Struct parameters = toC(given)) {
            check("rdma_accept", Cm.rdmaAccept(Handles.of(id), parameters.address));
        }
    }

    private static Struct toC(RdmaConnParam given) {
        Struct parameters = new Struct(ConnParam.SIZE);
        parameters
                .bytes
                .put(ConnParam.RETRY_COUNT, given.getRetry_count())
                .put(ConnParam.RNR_RETRY_COUNT, given.getRnr_retry_count());
        return parameters;
    }

    /** Gives -1 for an id that is not connected. */
    @Override
    public int disconnect(RdmaCmId id) throws IOException {
        return Cm.rdmaDisconnect(Handles.of(id));
    }

    @Override
    public int destroyQP(RdmaCmId id) throws IOException {
        Membership membership = ((Handles.Id) id).membership();
        if (id.getQp() == null || !id.getQp().isOpen()) {
            return -1;
        }
        id.getQp().close();
        if (membership == null) {
            Cm.rdmaDestroyQp(Handles.of(id));
        } else {
            membership.leaveAndDestroy(Handles.of(id));
        }
        return 0;
    }

    @Override
    public int destroyCmId(RdmaCmId id) throws IOException {
        long pointer = Handles.of(id);
        id.close();
        // First, because the next id may get the same pointer.
        ((Handles.EventChannel) id.getCmChannel()).ids.remove(pointer);
        return check("rdma_destroy_id", Cm.rdmaDestroyId(pointer));
    }

    @Override
    public int destroyEp(RdmaCmId id) throws IOException {
        destroyQP(id);
        return destroyCmId(id);
    }

    @Override
    public int destroyEventChannel(RdmaEventChannel channel) throws IOException {
        long pointer = Handles.of(channel);
        channel.close();
        Cm.rdmaDestroyEventChannel(pointer);
        return 0;
    }

    @Override
    public SocketAddress getSrcAddr(RdmaCmId id) throws IOException {
        return SocketAddresses.at(Handles.of(id) + Layout.CmId.SOURCE);
    }

    @Override
    public SocketAddress getDstAddr(RdmaCmId id) throws IOException {
        return SocketAddresses.at(Handles.of(id) + Layout.CmId.DESTINATION);
    }
}
