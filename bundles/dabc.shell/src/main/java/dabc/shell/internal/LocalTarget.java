package dabc.shell.internal;

import dabc.core.Setting;
import dabc.core.Values;
import dabc.core.control.Node;
import dabc.core.control.State;
import dabc.core.control.Transition;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The node in this process. */
record LocalTarget(Node node) implements Target {
    @Override
    public String name() {
        return node.name();
    }

    @Override
    public State state() {
        return node.state();
    }

    @Override
    public String problem() {
        return node.problem();
    }

    @Override
    public void perform(Transition transition) throws InterruptedException {
        node.perform(transition);
    }

    @Override
    public List<Entry> objects() {
        return node.root()
                .walk()
                .map(item -> new Entry(item.path(), item.className(), item.commands()))
                .toList();
    }

    @Override
    public Map<String, Value> parameters() throws InterruptedException {
        Map<String, Value> all = new LinkedHashMap<>();
        node.parameters()
                .forEach((path, parameter) -> all.put(
                        path,
                        new Value(parameter.read(), parameter instanceof Setting<?> setting ? setting.origin() : "")));
        return all;
    }

    @Override
    public void set(String path, String value) throws InterruptedException {
        node.set(path, value);
    }

    @Override
    public Values execute(String path, String command, Values arguments) throws InterruptedException {
        return node.execute(path, command, arguments);
    }

    @Override
    public String savedSetup() {
        return node.savedSetup();
    }
}
