package dabc.core.internal.assembly;

import dabc.core.Assembly;
import dabc.core.DabcException;
import dabc.core.Item;
import dabc.core.ProcessingModule;
import dabc.core.Transport;
import dabc.core.Values;

/** What a command is given when there is nothing that it may change. */
public enum NoAssembly implements Assembly {
    INSTANCE;

    private static DabcException refusal() {
        return new DabcException("there are no modules while the node is Halted");
    }

    @Override
    public Item createModule(String className, String name, Values arguments) {
        throw refusal();
    }

    @Override
    public Item addModule(ProcessingModule module, String name, Values arguments) {
        throw refusal();
    }

    @Override
    public Item createDevice(String className, String name, Values arguments) {
        throw refusal();
    }

    @Override
    public void connect(String outputPort, String inputPort) {
        throw refusal();
    }

    @Override
    public void attach(String port, String transportClass, Values arguments) {
        throw refusal();
    }

    @Override
    public void attach(String port, Transport transport, Values arguments) {
        throw refusal();
    }

    @Override
    public void attachDevice(String port, String device, Values arguments) {
        throw refusal();
    }

    @Override
    public boolean detach(String port) {
        throw refusal();
    }

    @Override
    public void stopRun(String cause) {
        throw refusal();
    }

    @Override
    public void requireFile(boolean required) {
        throw refusal();
    }

    @Override
    public Item item(String path) {
        throw refusal();
    }
}
