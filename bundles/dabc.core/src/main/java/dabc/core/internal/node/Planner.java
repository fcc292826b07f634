package dabc.core.internal.node;

import dabc.core.DabcException;
import dabc.core.Item;
import dabc.core.Log;
import dabc.core.Parameter;
import dabc.core.Setting;
import dabc.core.SetupFunction;
import dabc.core.control.NodeListener;
import dabc.core.control.State;
import dabc.core.internal.assembly.LiveAssembly;
import dabc.core.internal.config.BoundSetting;
import dabc.core.internal.tree.Nearest;
import dabc.core.internal.tree.TreeItem;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Dry runs, and through them the settings of parts that do not exist while Halted. The manager's thread only. */
final class Planner {
    /** Set on the thread of a dry run, which ends with it. */
    private static final ThreadLocal<@Nullable List<Plan.Warning>> WARNINGS = new ThreadLocal<>();

    private final TreeItem root;
    private final Lifecycle lifecycle;
    private final Manager manager;

    Planner(TreeItem root, Lifecycle lifecycle, Manager manager) {
        this.root = root;
        this.lifecycle = lifecycle;
        this.manager = manager;
    }

    /** Any thread. What a part says in a dry run goes into the plan, because nothing of it has happened. */
    Log divert(String source, Log real) {
        return (level, text) -> {
            List<Plan.Warning> collected = WARNINGS.get();
            if (collected == null) {
                real.write(level, text);
            } else if (level == Log.Level.WARNING || level == Log.Level.ERROR) {
                collected.add(new Plan.Warning(source, text));
            }
        };
    }

    <T> T plan(@Nullable SetupFunction function, Function<Plan, T> inspector) throws InterruptedException {
        if (manager.state() != State.HALTED) {
            throw new DabcException("a dry run is possible only while Halted");
        }
        TreeItem planned = TreeItem.root(root.name(), root.scope(), new NodeListener() {});
        AtomicReference<@Nullable LiveAssembly> dry = new AtomicReference<>();
        List<Plan.Warning> collected = new CopyOnWriteArrayList<>();
        DabcException failure = null;
        try {
            manager.supervised("plan", () -> {
                WARNINGS.set(collected);
                lifecycle.load();
                LiveAssembly assembly = lifecycle.newAssembly(planned);
                dry.set(assembly);
                lifecycle.assemble(assembly, function);
                return true;
            });
        } catch (DabcException e) {
            failure = e;
        }
        try {
            return inspector.apply(new Plan(planned, Optional.ofNullable(failure), collected));
        } finally {
            Optional.ofNullable(dry.get()).ifPresent(LiveAssembly::discard);
        }
    }

    /** Any thread. */
    static Map<String, Parameter> byPath(Item tree) {
        Map<String, Parameter> all = new LinkedHashMap<>();
        tree.walk().forEach(item -> item.parameters().forEach(each -> all.put(TreeItem.pathOf(item, each), each)));
        return all;
    }

    Map<String, Parameter> parameters() throws InterruptedException {
        if (manager.state() != State.HALTED) {
            return byPath(root);
        }
        Map<String, Parameter> planned = plan(null, plan -> byPath(plan.root()));
        planned.values().removeIf(parameter -> !(parameter instanceof Setting));
        Map<String, Parameter> all = byPath(root);
        all.putAll(planned);
        return all;
    }

    boolean set(String path, String value) throws InterruptedException {
        if (root.findParameter(path).isPresent() || manager.state() != State.HALTED) {
            return set(byPath(root), path, value, Optional.empty());
        }
        return plan(null, plan -> {
            Map<String, Parameter> all = byPath(root);
            all.putAll(byPath(plan.root()));
            return set(all, path, value, plan.failure());
        });
    }

    private boolean set(Map<String, Parameter> known, String path, String value, Optional<DabcException> obstacle) {
        Parameter parameter = known.get(path);
        if (parameter == null) {
            throw new DabcException("there is no parameter " + path
                    + obstacle.map(e -> "; the setup could be followed only up to: " + DabcException.describe(e))
                            .orElseGet(() -> Nearest.hint(path, known.keySet())));
        }
        if (!(parameter instanceof BoundSetting<?> setting)) {
            throw new DabcException(path + " can only be read");
        }
        if (RunKeys.AT_START.contains(setting.key())) {
            throw new DabcException(path + " is read when the process starts; change it in the setup file");
        }
        if (manager.state() != State.HALTED) {
            throw new DabcException(path + " can be changed only while Halted, and the node is "
                    + manager.state().label());
        }
        setting.set(value);
        return true;
    }
}
