package dabc.abb.internal.sim;

import java.io.IOException;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/** The ABB's registers and memory. A transfer runs on another thread. Under the simulated kernel's lock. */
final class SimulatedBoard {
    static final int REGISTER_BYTES = 0x1_0000;
    static final int MEMORY_BYTES = 0x10_0000;

    private static final int DESIGN_ID = 0x00;
    private static final int INTERRUPT_STATUS = 0x08;
    private static final int INTERRUPT_ENABLE = 0x10;
    private static final int RESET = 0x0201_000A;
    private static final int DONE = 1;
    private static final int BUSY = 2;

    /** At first, each word holds its own index. */
    final int[] memory = IntStream.range(0, MEMORY_BYTES / 4).toArray();

    private final Channel[] channels = {new Channel(true, 0x2C, 1, 1), new Channel(false, 0x50, 2, 0)};
    private final SimulatedKernel.Faults faults;
    private final DmaEngine engine;
    private final Executor later;
    private final IntConsumer interrupt;
    private final Consumer<String> refusals;
    private int enabled;

    private static final class Channel {
        final boolean reads;
        final int base;
        final int bit;
        final int source;
        final int[] descriptor = new int[DmaEngine.WORDS];
        int wordsWritten;
        boolean wasReset;
        int status;
        int resets;

        Channel(boolean reads, int base, int bit, int source) {
            this.reads = reads;
            this.base = base;
            this.bit = bit;
            this.source = source;
        }
    }

    SimulatedBoard(
            Bus bus, SimulatedKernel.Faults faults, Executor later, IntConsumer interrupt, Consumer<String> refusals) {
        this.faults = faults;
        this.engine = new DmaEngine(bus, memory);
        this.later = later;
        this.interrupt = interrupt;
        this.refusals = refusals;
    }

    int read(int offset) {
        int pending = 0;
        for (Channel channel : channels) {
            if (offset == channel.base + 4 * DmaEngine.WORDS) {
                return channel.status;
            }
            pending |= (channel.status & DONE) == 0 ? 0 : channel.bit;
        }
        return switch (offset) {
            case DESIGN_ID -> faults.designId;
            case INTERRUPT_STATUS -> pending;
            case INTERRUPT_ENABLE -> enabled;
            default -> 0;
        };
    }

    void write(int offset, int value) {
        if (offset == INTERRUPT_ENABLE) {
            enabled = value;
            interruptIfDue();
            return;
        }
        for (Channel channel : channels) {
            if (offset >= channel.base && offset < channel.base + 4 * DmaEngine.WORDS) {
                write(channel, (offset - channel.base) / 4, value);
                return;
            }
        }
        refusals.accept(String.format("register 0x%X cannot be written", offset));
    }

    private void write(Channel channel, int word, int value) {
        if (word == DmaEngine.CONTROL && value == RESET) {
            channel.wasReset = true;
            channel.wordsWritten = 0;
            channel.status = 0;
            channel.resets++;
            return;
        }
        channel.descriptor[word] = value;
        channel.wordsWritten |= 1 << word;
        if (!channel.wasReset) {
            refuse(channel, "the channel was not reset");
        } else if (word == DmaEngine.CONTROL) {
            start(channel);
        }
    }

    private void start(Channel channel) {
        channel.wasReset = false;
        if (channel.wordsWritten != (1 << DmaEngine.WORDS) - 1) {
            refuse(channel, "the control word was not written last");
            return;
        }
        channel.status = BUSY;
        int resets = channel.resets;
        later.execute(() -> {
            if (channel.resets == resets && channel.status == BUSY && !faults.hangs) {
                transfer(channel);
            }
        });
    }

    private void transfer(Channel channel) {
        try {
            engine.run(channel.descriptor, channel.reads);
            channel.status = DONE;
            interruptIfDue();
        } catch (IOException e) {
            refuse(channel, String.valueOf(e.getMessage()));
        }
    }

    private void refuse(Channel channel, String reason) {
        channel.status = DONE | BUSY;
        refusals.accept(reason);
        interruptIfDue();
    }

    /** As the driver's handler does, it clears the whole enable register. */
    private void interruptIfDue() {
        for (Channel channel : channels) {
            if ((channel.status & DONE) != 0 && (enabled & channel.bit) != 0 && !faults.losesInterrupts) {
                enabled = 0;
                interrupt.accept(channel.source);
            }
        }
    }
}
