package dabc.core.internal.flow;

/** A part's ports, pools and timers, and what holds for all of them together. Its actor's thread only. */
final class Gear {
    final ActorPort[] ports;
    final PoolHandle[] pools;
    final ActorTimer[] timers;

    Gear(Declarations declared) {
        ports = declared.ports().toArray(ActorPort[]::new);
        pools = declared.pools().toArray(PoolHandle[]::new);
        timers = declared.timers().toArray(ActorTimer[]::new);
    }

    boolean holdsInput() {
        for (ActorPort port : ports) {
            if (port.stillHoldsLastReceived()) {
                return true;
            }
        }
        return false;
    }

    /** Whether the part still has the last buffer from any of its ports or pools. */
    boolean holdsLatestBuffer() {
        for (PoolHandle pool : pools) {
            if (pool.stillHoldsLastTaken()) {
                return true;
            }
        }
        return holdsInput();
    }

    void endOutputs() {
        for (ActorPort port : ports) {
            Link link = port.ends().out;
            if (link != null) {
                link.end();
            }
        }
    }

    boolean isSource() {
        for (ActorPort port : ports) {
            if (port.ends().in != null) {
                return false;
            }
        }
        return true;
    }

    boolean inputsHaveEnded() {
        for (ActorPort port : ports) {
            if (!port.hasEnded()) {
                return false;
            }
        }
        return true;
    }

    void flushPorts() {
        for (ActorPort port : ports) {
            port.ends().flush();
        }
    }

    void discardInput() {
        for (ActorPort port : ports) {
            Link link = port.ends().in;
            if (link != null) {
                link.discardQueued();
            }
        }
    }
}
