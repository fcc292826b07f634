package dabc.core.internal.assembly;

import dabc.core.ProcessingModule;
import java.util.List;
import java.util.function.Supplier;

/** What may be done to a node when its bundles change. It is handed out only between transitions. */
public interface Maintenance {
    /**
     * A part that exists now.
     *
     * @param replaceableAs for a module that can be replaced in mid-run its class's name; else empty
     */
    record Use(String path, Class<?> type, String replaceableAs) {}

    boolean isHalted();

    /** The application is among them, also while Halted. */
    List<Use> uses();

    /** If this throws, the old module carries on; {@link NotLiveException} says that the new one is not at fault. */
    void replace(Use module, Supplier<Catalog.Lease<ProcessingModule>> successor) throws InterruptedException;

    void halt(String cause) throws InterruptedException;

    /** While Halted. The next DoConfigure makes it anew, with the same settings. */
    void dropApplication() throws InterruptedException;

    /** Runs foreign code under the transition deadline. */
    void supervised(String what, Runnable task) throws InterruptedException;
}
