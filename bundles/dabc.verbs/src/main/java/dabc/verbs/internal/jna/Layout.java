package dabc.verbs.internal.jna;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;

/**
 * The C structures on 64-bit Linux: each constant is the offset of the member of its name, and SIZE is the size. A test
 * has the C compiler check every one against the system's headers.
 */
final class Layout {
    /** The name in C, where it is not the constant's. */
    @Retention(RetentionPolicy.RUNTIME)
    @interface C {
        String value();
    }

    private Layout() {}

    @C("ibv_context")
    static final class Context {
        @C("ops.poll_cq")
        static final int POLL_CQ = 96;

        @C("ops.req_notify_cq")
        static final int REQ_NOTIFY_CQ = 104;

        @C("ops.post_send")
        static final int POST_SEND = 208;

        @C("ops.post_recv")
        static final int POST_RECV = 216;

        static final int CMD_FD = 264;
        static final int NUM_COMP_VECTORS = 272;

        private Context() {}
    }

    @C("ibv_device_attr")
    static final class DeviceAttr {
        static final int SIZE = 232;
        static final int MAX_SGE = 120;

        private DeviceAttr() {}
    }

    @C("ibv_ah_attr")
    static final class AhAttr {
        @C("grh.traffic_class")
        static final int TRAFFIC_CLASS = 22;

        private AhAttr() {}
    }

    @C("ibv_port_attr")
    static final class PortAttr {
        static final int ACTIVE_MTU = 8;

        private PortAttr() {}
    }

    @C("ibv_comp_channel")
    static final class CompChannel {
        static final int FD = 8;

        private CompChannel() {}
    }

    @C("ibv_mr")
    static final class Mr {
        static final int HANDLE = 32;
        static final int LKEY = 36;
        static final int RKEY = 40;

        private Mr() {}
    }

    @C("ibv_qp")
    static final class Qp {
        static final int QP_NUM = 52;

        private Qp() {}
    }

    @C("ibv_qp_init_attr")
    static final class QpInitAttr {
        static final int SIZE = 64;
        static final int SEND_CQ = 8;
        static final int RECV_CQ = 16;

        @C("cap.max_send_wr")
        static final int MAX_SEND_WR = 32;

        @C("cap.max_recv_wr")
        static final int MAX_RECV_WR = 36;

        @C("cap.max_send_sge")
        static final int MAX_SEND_SGE = 40;

        @C("cap.max_recv_sge")
        static final int MAX_RECV_SGE = 44;

        @C("cap.max_inline_data")
        static final int MAX_INLINE_DATA = 48;

        static final int QP_TYPE = 52;
        static final int SQ_SIG_ALL = 56;

        private QpInitAttr() {}
    }

    @C("ibv_send_wr")
    static final class SendWr {
        static final int SIZE = 128;
        static final int WR_ID = 0;
        static final int NEXT = 8;
        static final int SG_LIST = 16;
        static final int NUM_SGE = 24;
        static final int OPCODE = 28;
        static final int SEND_FLAGS = 32;

        @C("wr.ud.ah")
        static final int AH = 40;

        @C("wr.ud.remote_qpn")
        static final int REMOTE_QPN = 48;

        @C("wr.ud.remote_qkey")
        static final int REMOTE_QKEY = 52;

        private SendWr() {}
    }

    @C("ibv_recv_wr")
    static final class RecvWr {
        static final int SIZE = 32;
        static final int WR_ID = 0;
        static final int NEXT = 8;
        static final int SG_LIST = 16;
        static final int NUM_SGE = 24;

        private RecvWr() {}
    }

    @C("ibv_sge")
    static final class Sge {
        static final int SIZE = 16;
        static final int ADDR = 0;
        static final int LENGTH = 8;
        static final int LKEY = 12;

        private Sge() {}
    }

    @C("ibv_wc")
    static final class Wc {
        static final int SIZE = 48;
        static final int WR_ID = 0;
        static final int STATUS = 8;
        static final int OPCODE = 12;
        static final int BYTE_LEN = 20;

        private Wc() {}
    }

    @C("rdma_event_channel")
    static final class EventChannel {
        static final int FD = 0;

        private EventChannel() {}
    }

    @C("rdma_cm_id")
    static final class CmId {
        static final int VERBS = 0;
        static final int QP = 24;

        @C("route.addr.src_addr")
        static final int SOURCE = 32;

        @C("route.addr.dst_addr")
        static final int DESTINATION = 160;

        static final int PORT_NUM = 348;

        private CmId() {}
    }

    @C("rdma_cm_event")
    static final class CmEvent {
        static final int ID = 0;
        static final int LISTEN_ID = 8;
        static final int EVENT = 16;
        static final int STATUS = 20;

        @C("param.ud.ah_attr")
        static final int AH_ATTR = 40;

        @C("param.ud.qp_num")
        static final int QP_NUM = 72;

        @C("param.ud.qkey")
        static final int QKEY = 76;

        private CmEvent() {}
    }

    @C("rdma_conn_param")
    static final class ConnParam {
        static final int SIZE = 24;
        static final int RETRY_COUNT = 12;
        static final int RNR_RETRY_COUNT = 13;

        private ConnParam() {}
    }

    @C("sockaddr_in")
    static final class SockaddrIn {
        static final int SIZE = 16;
        static final int SIN_FAMILY = 0;
        static final int SIN_PORT = 2;
        static final int SIN_ADDR = 4;

        private SockaddrIn() {}
    }

    @C("pollfd")
    static final class PollFd {
        static final int SIZE = 8;
        static final int FD = 0;
        static final int EVENTS = 4;

        private PollFd() {}
    }

    /** The values of macros. */
    static final class Macro {
        static final int AF_INET = 2;
        static final int POLLIN = 1;
        static final int F_SETFL = 4;
        static final int O_NONBLOCK = 0x800;
        static final int EINTR = 4;
        static final int EAGAIN = 11;
        static final int RDMA_OPTION_ID = 0;
        static final int RDMA_OPTION_ID_TOS = 0;
        static final int RTLD_LAZY = 1;
        static final int RTLD_NODELETE = 0x1000;

        private Macro() {}
    }
}
