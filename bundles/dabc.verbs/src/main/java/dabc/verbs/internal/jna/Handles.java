package dabc.verbs.internal.jna;

import com.ibm.disni.verbs.IbvCQ;
import com.ibm.disni.verbs.IbvCompChannel;
import com.ibm.disni.verbs.IbvContext;
import com.ibm.disni.verbs.IbvMr;
import com.ibm.disni.verbs.IbvPd;
import com.ibm.disni.verbs.IbvQP;
import com.ibm.disni.verbs.RdmaCmEvent;
import com.ibm.disni.verbs.RdmaCmId;
import com.ibm.disni.verbs.RdmaEventChannel;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** DiSNI's handles, each with the pointer to its native object. */
final class Handles {
    private Handles() {}

    /** Turns the use of a destroyed object into an error, where native code would crash. */
    private static long live(boolean open, long pointer) throws IOException {
        if (!open) {
            throw new IOException("an RDMA object was used after it was destroyed");
        }
        return pointer;
    }

    static long of(IbvContext context) {
        return ((Context) context).pointer;
    }

    static long of(IbvPd pd) throws IOException {
        return live(pd.isOpen(), ((Pd) pd).pointer);
    }

    static long of(IbvMr mr) throws IOException {
        return live(mr.isOpen(), ((Mr) mr).pointer);
    }

    static long of(IbvCompChannel channel) throws IOException {
        return live(channel.isOpen(), ((CompChannel) channel).pointer);
    }

    static long of(IbvCQ cq) throws IOException {
        return live(cq.isOpen(), ((Cq) cq).pointer);
    }

    static long of(IbvQP qp) throws IOException {
        return live(qp.isOpen(), ((Qp) qp).pointer);
    }

    static long of(RdmaEventChannel channel) throws IOException {
        return live(channel.isOpen(), ((EventChannel) channel).pointer);
    }

    static long of(RdmaCmId id) throws IOException {
        return live(id.isOpen(), ((Id) id).pointer);
    }

    static Driver driverOf(IbvContext context) {
        return ((Context) context).driver;
    }

    static final class Context extends IbvContext {
        private final long pointer;
        private final Driver driver;

        Context(long pointer) throws IOException {
            super(
                    Struct.intAt(pointer + Layout.Context.CMD_FD),
                    Struct.intAt(pointer + Layout.Context.NUM_COMP_VECTORS));
            this.pointer = pointer;
            driver = Driver.of(pointer);
        }
    }

    static final class Pd extends IbvPd {
        private final long pointer;

        Pd(long pointer, IbvContext context) throws IOException {
            super(context);
            this.pointer = pointer;
        }
    }

    static final class Mr extends IbvMr {
        private final long pointer;

        Mr(long pointer, IbvContext context, long address, int length, int access) throws IOException {
            super(
                    context,
                    address,
                    length,
                    access,
                    Struct.intAt(pointer + Layout.Mr.LKEY),
                    Struct.intAt(pointer + Layout.Mr.RKEY),
                    Struct.intAt(pointer + Layout.Mr.HANDLE));
            this.pointer = pointer;
        }
    }

    static final class CompChannel extends IbvCompChannel {
        final Doorbell doorbell;
        private final long pointer;

        CompChannel(long pointer, IbvContext context) throws IOException {
            super(Struct.intAt(pointer + Layout.CompChannel.FD), context);
            this.pointer = pointer;
            doorbell = new Doorbell(getFd());
        }
    }

    static final class Cq extends IbvCQ {
        private final long pointer;

        Cq(long pointer, IbvContext context, IbvCompChannel channel) throws IOException {
            super(context, channel, 0);
            this.pointer = pointer;
        }
    }

    static final class Qp extends IbvQP {
        /** The group to which a datagram queue pair sends. */
        @Nullable
        Membership membership;

        private final long pointer;

        Qp(long pointer, IbvPd domain) throws IOException {
            super(Struct.intAt(pointer + Layout.Qp.QP_NUM));
            this.pointer = pointer;
            pd = domain;
            context = domain.getContext();
        }
    }

    static final class EventChannel extends RdmaEventChannel {
        final Map<Long, Id> ids = new ConcurrentHashMap<>();
        final Doorbell doorbell;
        private final long pointer;

        EventChannel(long pointer) throws IOException {
            super(Struct.intAt(pointer + Layout.EventChannel.FD));
            this.pointer = pointer;
            doorbell = new Doorbell(getFd());
        }

        Id add(long id) throws IOException {
            Id added = new Id(id, this);
            ids.put(id, added);
            return added;
        }
    }

    static final class Id extends RdmaCmId {
        private final long pointer;

        private Id(long pointer, EventChannel channel) throws IOException {
            super(channel, null);
            this.pointer = pointer;
        }

        /** Null until the id is bound to a device. */
        @Override
        public @Nullable IbvContext getVerbs() throws IOException {
            long context = Struct.pointerAt(of(this) + Layout.CmId.VERBS);
            if (verbs == null && context != 0) {
                verbs = new Context(context);
            }
            return verbs;
        }

        IbvQP adoptQp(IbvPd pd) throws IOException {
            setQp(new Qp(Struct.pointerAt(pointer + Layout.CmId.QP), pd));
            return getQp();
        }

        @Nullable
        Membership membership() {
            return getQp() instanceof Qp qp ? qp.membership : null;
        }
    }

    static final class Event extends RdmaCmEvent {
        Event(long pointer, @Nullable Id listener, @Nullable Id id) throws IOException {
            super(Struct.intAt(pointer + Layout.CmEvent.EVENT), listener, id);
            status = Struct.intAt(pointer + Layout.CmEvent.STATUS);
        }
    }
}
