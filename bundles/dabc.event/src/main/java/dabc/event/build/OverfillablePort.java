package dabc.event.build;

import dabc.core.Buffer;
import dabc.core.OutputPort;
import java.util.function.BooleanSupplier;

/** An output that at times takes buffers although its queue is full. They wait in the port, bounded by their pool. */
record OverfillablePort(OutputPort port, BooleanSupplier overfills) implements OutputPort {
    @Override
    public boolean canSend() {
        return port.canSend() || overfills.getAsBoolean();
    }

    @Override
    public void send(Buffer buffer) {
        port.send(buffer);
    }

    @Override
    public void sendCopy(Buffer buffer) {
        port.sendCopy(buffer);
    }

    @Override
    public String name() {
        return port.name();
    }

    @Override
    public boolean isConnected() {
        return port.isConnected();
    }
}
