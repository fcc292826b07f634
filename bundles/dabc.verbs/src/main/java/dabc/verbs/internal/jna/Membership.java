package dabc.verbs.internal.jna;

import static java.util.Objects.requireNonNull;

import com.ibm.disni.verbs.IbvPd;
import com.ibm.disni.verbs.RdmaCmId;
import com.sun.jna.Pointer;
import dabc.verbs.internal.jna.Libraries.Cm;
import dabc.verbs.internal.jna.Libraries.Verbs;
import java.io.IOException;
import java.net.SocketAddress;
import java.nio.ByteBuffer;
import java.util.OptionalInt;

/**
 * Multicast, which DiSNI lacks. Once the event RDMA_CM_EVENT_MULTICAST_JOIN has been taken, the id's queue pair
 * receives from the group, and the send calls that are made for it go there. Destroying it leaves the group.
 */
public final class Membership {
    /** More than any version of ibv_port_attr has. */
    static final int PORT_ATTRIBUTE_BYTES = 256;

    private final Struct group;
    private final OptionalInt trafficClass;
    private long addressHandle;
    private int queuePair;
    private int key;

    private Membership(Struct group, OptionalInt trafficClass) {
        this.group = group;
        this.trafficClass = trafficClass;
    }

    public static boolean isSupportedBy(RdmaCmId id) {
        return id instanceof Handles.Id;
    }

    /** The longest datagram that the id's port delivers. A longer one is reported as sent, and never arrives. */
    public static int mtuBytes(RdmaCmId id) throws IOException {
        byte port = Struct.bytesAt(Handles.of(id) + Layout.CmId.PORT_NUM, 1)[0];
        try (Struct attributes = new Struct(PORT_ATTRIBUTE_BYTES)) {
            Libraries.check("ibv_query_port", Verbs.ibvQueryPort(Handles.of(id.getVerbs()), port, attributes.address));
            return 128 << attributes.bytes.getInt(Layout.PortAttr.ACTIVE_MTU);
        }
    }

    /** For an id that has a datagram queue pair. */
    public static void join(RdmaCmId id, SocketAddress address, OptionalInt trafficClass) throws IOException {
        Struct group = SocketAddresses.toC(address);
        Libraries.check("rdma_join_multicast", Cm.rdmaJoinMulticast(Handles.of(id), group.address, 0));
        ((Handles.Qp) requireNonNull(id.getQp())).membership = new Membership(group, trafficClass);
    }

    /** The event is not yet acknowledged. */
    void joined(long event, IbvPd pd) throws IOException {
        queuePair = Struct.intAt(event + Layout.CmEvent.QP_NUM);
        key = Struct.intAt(event + Layout.CmEvent.QKEY);
        // On RoCE the kernel leaves the id's traffic class out of a group's address.
        trafficClass.ifPresent(value ->
                new Pointer(event).setByte(Layout.CmEvent.AH_ATTR + Layout.AhAttr.TRAFFIC_CLASS, (byte) value));
        addressHandle =
                Libraries.made("ibv_create_ah", Verbs.ibvCreateAh(Handles.of(pd), event + Layout.CmEvent.AH_ATTR));
    }

    void address(ByteBuffer request, int at) {
        request.putLong(at + Layout.SendWr.AH, addressHandle)
                .putInt(at + Layout.SendWr.REMOTE_QPN, queuePair)
                .putInt(at + Layout.SendWr.REMOTE_QKEY, key);
    }

    /** A queue pair cannot be destroyed while it is in a group, nor an address handle while a send may use it. */
    void leaveAndDestroy(long id) throws IOException {
        // This fails for a join that failed, and there is then nothing to leave.
        Cm.rdmaLeaveMulticast(id, group.address);
        Cm.rdmaDestroyQp(id);
        if (addressHandle != 0) {
            Libraries.check("ibv_destroy_ah", Verbs.ibvDestroyAh(addressHandle));
        }
    }
}
