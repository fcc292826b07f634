package dabc.bnet.internal.protocol;

import java.util.List;

/** One pair's connection. Each end learns of a break in its own time, and always before the next connection. */
final class SimulatedWire {
    private static final int CONNECTION_TIMEOUT_MS = 3000;

    private final Simulation world;
    final int s;
    final int b;
    final long[] busyUntilMs = new long[2];
    long cutUntilMs;
    int generation;
    boolean open;
    Simulation.Sender sender;
    Simulation.Builder builder;

    SimulatedWire(Simulation world, int s, int b) {
        this.world = world;
        this.s = s;
        this.b = b;
    }

    void connectSoon() {
        world.after(1 + world.random.nextInt(50), () -> {
            if (!open
                    && world.nowMs >= cutUntilMs
                    && world.senders[s].alive
                    && world.builders[b] != null
                    && world.builders[b].alive) {
                tellSender();
                tellBuilder();
                open = true;
                sender = world.senders[s];
                builder = world.builders[b];
                sender.act(() -> sender.protocol.connected(world.senderCount + b));
                builder.act(() -> builder.protocol.connected(s));
            }
        });
    }

    void breakDown(boolean silently) {
        open = false;
        generation++;
        for (Runnable tell : List.<Runnable>of(this::tellSender, this::tellBuilder)) {
            world.after(silently ? CONNECTION_TIMEOUT_MS : 1 + world.random.nextInt(20), () -> {
                if (!open) {
                    tell.run();
                }
            });
        }
    }

    private void tellSender() {
        if (sender != null) {
            sender.act(() -> sender.protocol.disconnected(world.senderCount + b));
            sender = null;
        }
    }

    private void tellBuilder() {
        if (builder != null) {
            builder.act(() -> builder.protocol.disconnected(s));
            builder = null;
        }
    }

    void carry(int direction, int bytes, Runnable delivery) {
        world.controlMessages += bytes > 0 ? 1 : 0;
        world.controlBytes += bytes;
        if (open) {
            int sentIn = generation;
            busyUntilMs[direction] =
                    Math.max(busyUntilMs[direction], world.nowMs + 1 + world.random.nextInt(world.longestDelayMs));
            world.after(busyUntilMs[direction] - world.nowMs, () -> {
                if (generation == sentIn) {
                    (direction == 0 ? builder : sender).act(delivery);
                }
            });
        }
    }
}
