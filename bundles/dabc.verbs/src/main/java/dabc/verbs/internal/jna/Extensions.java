package dabc.verbs.internal.jna;

import com.ibm.disni.verbs.IbvContext;
import com.ibm.disni.verbs.RdmaCmId;
import dabc.verbs.internal.jna.Layout.Macro;
import dabc.verbs.internal.jna.Libraries.Cm;
import dabc.verbs.internal.jna.Libraries.Verbs;
import java.io.IOException;
import java.util.OptionalInt;

/** Calls that DiSNI's API lacks, and so its stock provider too. */
public final class Extensions {
    private Extensions() {}

    /** The most scatter-gather elements that the adapter takes in a request. Empty with the stock provider. */
    public static OptionalInt maxElements(IbvContext context) throws IOException {
        if (!(context instanceof Handles.Context)) {
            return OptionalInt.empty();
        }
        try (Struct attributes = new Struct(Layout.DeviceAttr.SIZE)) {
            Libraries.check("ibv_query_device", Verbs.ibvQueryDevice(Handles.of(context), attributes.address));
            return OptionalInt.of(attributes.bytes.getInt(Layout.DeviceAttr.MAX_SGE));
        }
    }

    /** Before the id's route is resolved, or it listens. */
    public static void setTrafficClass(RdmaCmId id, int trafficClass) throws IOException {
        try (Struct value = new Struct(1)) {
            value.bytes.put(0, (byte) trafficClass);
            Libraries.check(
                    "rdma_set_option",
                    Cm.rdmaSetOption(Handles.of(id), Macro.RDMA_OPTION_ID, Macro.RDMA_OPTION_ID_TOS, value.address, 1));
        }
    }
}
