package dabc.verbs.internal.queue;

import com.ibm.disni.verbs.IbvContext;
import com.ibm.disni.verbs.IbvMr;
import com.ibm.disni.verbs.IbvPd;
import com.ibm.disni.verbs.RdmaCmId;
import com.ibm.disni.verbs.RdmaVerbs;
import com.ibm.disni.verbs.SVCRegMr;
import com.sun.jna.Native;
import com.sun.jna.Pointer;
import dabc.core.Buffer;
import dabc.core.Counter;
import dabc.core.DabcException;
import dabc.core.Log;
import dabc.core.Patience;
import dabc.core.PinnedMemory;
import dabc.core.Pool;
import dabc.verbs.internal.host.LockedMemory;
import dabc.verbs.internal.jna.Extensions;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.OptionalInt;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * What the queue pairs of one device share: the protection domain, the registered pools, and the threads that wait for
 * events. Memory is registered for local access only, so a peer can reach nothing but the receives that are posted.
 * Any thread.
 */
public final class Domain {
    private final IbvPd pd;
    private final InetAddress address;
    private final OptionalInt trafficClass;
    private final ElementLimit elementLimit;
    private final Log log;
    private final Counter copied;
    private final PinnedMemory<Region> pools;
    private final ExecutorService threads = Executors.newCachedThreadPool(task -> {
        Thread thread = new Thread(task, "dabc-verbs");
        thread.setDaemon(true);
        return thread;
    });

    /** @param trafficClass empty leaves it to the system */
    public Domain(
            IbvContext context,
            InetAddress address,
            OptionalInt trafficClass,
            Log log,
            Counter registeredBytes,
            Counter copied)
            throws IOException {
        this.address = address;
        this.log = log;
        this.copied = copied;
        this.trafficClass = trafficClass;
        elementLimit = new ElementLimit(Extensions.maxElements(context).orElse(ElementLimit.STOCK.max()));
        pd = context.allocPd();
        pools = new PinnedMemory<>(PinnedMemory.Piece.SLAB, new PinnedMemory.Pinner<>() {
            @Override
            public Region pin(ByteBuffer slab) {
                Region region = register(slab);
                registeredBytes.add(slab.capacity());
                return region;
            }

            @Override
            public void unpin(Region region) throws IOException {
                deregister(region);
            }
        });
    }

    IbvPd pd() {
        return pd;
    }

    ElementLimit elementLimit() {
        return elementLimit;
    }

    public OptionalInt trafficClass() {
        return trafficClass;
    }

    public void applyTrafficClass(RdmaCmId id) throws IOException {
        if (trafficClass.isPresent()) {
            Extensions.setTrafficClass(id, trafficClass.getAsInt());
        }
    }

    /** The port's address, with no port number. */
    InetSocketAddress source() {
        return new InetSocketAddress(address, 0);
    }

    public Log log() {
        return log;
    }

    /** Runs a task that ends soon after {@link #isClosing()}, or after its port has closed. */
    public void execute(Runnable task) {
        threads.execute(task);
    }

    public boolean isClosing() {
        return threads.isShutdown();
    }

    public void register(Pool pool) {
        try {
            pools.pin(pool);
        } catch (IOException e) {
            throw new DabcException(DabcException.describe(e), e);
        }
    }

    /** Registers the pools of all its segments, unless they are known. */
    public void register(Buffer buffer) {
        for (@Nullable Buffer segment = buffer; segment != null; segment = segment.next()) {
            regionOf(segment);
        }
    }

    Region regionOf(Buffer segment) {
        try {
            return pools.pieceOf(segment);
        } catch (IOException e) {
            throw new DabcException(DabcException.describe(e), e);
        }
    }

    int offsetOf(Buffer segment) {
        return pools.offsetOf(segment);
    }

    Region register(ByteBuffer memory) {
        try {
            long start = Pointer.nativeValue(Native.getDirectBufferPointer(memory));
            SVCRegMr call = pd.regMr(start, memory.capacity(), IbvMr.IBV_ACCESS_LOCAL_WRITE);
            return new Region(
                    memory.order(ByteOrder.LITTLE_ENDIAN), call.execute().free().getMr());
        } catch (IOException e) {
            throw new DabcException(
                    "cannot register " + (memory.capacity() + 1023) / 1024 + " KiB for RDMA ("
                            + DabcException.describe(e) + ")" + LockedMemory.hint(),
                    e);
        }
    }

    static void deregister(Region region) throws IOException {
        region.key().deregMr().execute().free();
    }

    synchronized void countCopy() {
        copied.increment();
    }

    /** After the ports have closed. If one has not, all stays, because the adapter may still write to its buffers. */
    public void close() throws IOException {
        threads.shutdown();
        long deadlineNs = System.nanoTime() + Patience.ofSeconds(5).toNanos();
        boolean interrupted = false;
        // A short halttime interrupts this thread, but giving up then would leave the memory locked for good.
        while (!threads.isTerminated() && System.nanoTime() - deadlineNs < 0) {
            interrupted |= Thread.interrupted();
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(5));
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
        if (!threads.isTerminated()) {
            throw new DabcException("a queue pair is still in use, so the device's memory stays registered");
        }
        pools.close();
        RdmaVerbs.open().deallocPd(pd);
    }
}
