package dabc.core.internal.assembly;

import dabc.core.Device;
import dabc.core.Transport;
import dabc.core.Values;
import dabc.core.internal.flow.Worker;
import dabc.core.internal.tree.TreeItem;
import java.util.concurrent.CompletableFuture;

/** Holds a device, and runs its hooks on the device's thread. */
final class DeviceHost extends PartHost {
    final Worker worker;
    private final Device device;

    // The device's thread only.
    private boolean open;
    private boolean running;

    DeviceHost(Catalog.Lease<Device> lease, TreeItem item, Worker worker, Surroundings surroundings) {
        super(lease, item, item.scope(), worker, surroundings);
        this.worker = worker;
        this.device = lease.instance();
    }

    Transport createTransport(PortSlot port, Values arguments) {
        try {
            return device.createTransport(port.item, arguments);
        } catch (Exception e) {
            throw blame(e);
        }
    }

    CompletableFuture<Boolean> open() {
        return worker.call(() -> {
            open = true;
            device.open();
            return true;
        });
    }

    CompletableFuture<Boolean> setRunning(boolean wanted) {
        return worker.call(() -> switchTo(wanted));
    }

    private boolean switchTo(boolean wanted) throws Exception {
        if (open && running != wanted) {
            running = false;
            if (wanted) {
                device.start();
                running = true;
            } else {
                device.stop();
            }
        }
        return true;
    }

    CompletableFuture<Boolean> close() {
        return worker.call(() -> {
            if (!open) {
                return true;
            }
            try (AutoCloseable closing = device::close) {
                return switchTo(false);
            }
        });
    }
}
