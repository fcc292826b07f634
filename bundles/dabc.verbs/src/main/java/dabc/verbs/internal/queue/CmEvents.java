package dabc.verbs.internal.queue;

import com.ibm.disni.verbs.RdmaCmEvent;
import com.ibm.disni.verbs.RdmaCmEvent.EventType;
import org.jspecify.annotations.Nullable;

/** What the connection manager's events mean. */
public final class CmEvents {
    private static final EventType[] TYPES = EventType.values();

    private CmEvents() {}

    /** Null for one that is newer than DiSNI. */
    public static @Nullable EventType typeOf(RdmaCmEvent event) {
        return event.getEvent() < TYPES.length ? TYPES[event.getEvent()] : null;
    }

    static boolean isEnding(RdmaCmEvent event) {
        EventType type = typeOf(event);
        return type != null && type != EventType.RDMA_CM_EVENT_TIMEWAIT_EXIT;
    }

    public static String describe(RdmaCmEvent event) {
        EventType type = typeOf(event);
        String code = (type == null ? "event " + event.getEvent() : type) + ", status " + event.getStatus();
        if (type == null) {
            return code;
        }
        return switch (type) {
            case RDMA_CM_EVENT_DISCONNECTED -> Endpoint.CLOSED;
            case RDMA_CM_EVENT_REJECTED ->
                "the connection was refused; check that the node runs, is configured with the NetDevice verbs::Device,"
                        + " and logs no error of its own";
            case RDMA_CM_EVENT_ADDR_ERROR, RDMA_CM_EVENT_ROUTE_ERROR, RDMA_CM_EVENT_UNREACHABLE ->
                "it cannot be reached from this RDMA port (" + code
                        + "); check VerbsDevice and VerbsAddress on both nodes, with dabc verbs";
            case RDMA_CM_EVENT_MULTICAST_ERROR ->
                "the fabric refuses or has lost the group (" + code + "); check the subnet manager";
            case RDMA_CM_EVENT_DEVICE_REMOVAL -> "the RDMA device was removed";
            case RDMA_CM_EVENT_ADDR_CHANGE -> "the RDMA port's address has moved to another interface";
            default -> code;
        };
    }
}
