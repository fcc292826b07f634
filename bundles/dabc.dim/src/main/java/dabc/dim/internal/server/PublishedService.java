package dabc.dim.internal.server;

import dabc.dim.DimHandle;
import dabc.dim.DimService;
import dabc.dim.DimValue;
import dabc.dim.internal.net.EventLoop;
import dabc.dim.internal.wire.Limits;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Carries a service's values from any thread to the loop. Every value gets through, in order, unless the owner outruns
 * the loop by a whole backlog; then newer values replace the last waiting one, so memory stays bounded.
 */
final class PublishedService implements DimService {
    private static final long BACKLOG_BYTES = 8 << 20;
    private static final int OVERHEAD_BYTES = 256;

    private final EventLoop loop;
    private final AtomicLong backlogBytes;
    private final Service service;
    private final DimHandle registration;
    private DimValue current;
    private @Nullable DimValue overflow;
    private volatile boolean isClosed;

    PublishedService(
            EventLoop loop, AtomicLong backlogBytes, String name, DimValue first, Function<Service, DimHandle> add) {
        Limits.requireFits(first, loop.settings().maxValueBytes());
        this.loop = loop;
        this.backlogBytes = backlogBytes;
        current = first;
        service = Service.of(name, first.format(), () -> List.of(current));
        registration = add.apply(service);
    }

    @Override
    public void update(DimValue value) {
        if (!value.format().equals(service.format.text())) {
            throw new IllegalArgumentException(
                    service.name + " has format '" + service.format.text() + "', not '" + value.format() + "'");
        }
        Limits.requireFits(value, loop.settings().maxValueBytes());
        if (!isClosed) {
            enqueue(value);
        }
    }

    @Override
    public void close() {
        isClosed = true;
        registration.close();
    }

    private synchronized void enqueue(DimValue value) {
        if (overflow != null) {
            overflow = value;
        } else if (backlogBytes.get() > BACKLOG_BYTES) {
            overflow = value;
            loop.execute(() -> publish(takeOverflow()));
        } else {
            long cost = (long) value.data().remaining() + OVERHEAD_BYTES;
            backlogBytes.addAndGet(cost);
            loop.execute(() -> {
                backlogBytes.addAndGet(-cost);
                publish(value);
            });
        }
    }

    private synchronized DimValue takeOverflow() {
        DimValue latest = Objects.requireNonNull(overflow);
        overflow = null;
        return latest;
    }

    private void publish(DimValue value) {
        current = value;
        service.publish(value);
    }
}
