package dabc.core.internal.node;

import dabc.core.internal.assembly.Maintenance;

/** Brings a node's bundles up to date. It runs on the manager's thread: on request, and around DoHalt and DoConfigure. */
@FunctionalInterface
public interface Upkeep {
    void run(Maintenance node) throws InterruptedException;
}
