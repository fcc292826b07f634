package dabc.core.internal.tree;

import dabc.core.Command;
import dabc.core.DabcException;
import dabc.core.Item;
import dabc.core.Key;
import dabc.core.Parameter;
import dabc.core.Sample;
import dabc.core.Setting;
import dabc.core.Values;
import dabc.core.control.NodeListener;
import dabc.core.internal.config.BoundSetting;
import dabc.core.internal.config.Scope;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The one implementation of {@link Item}. Any thread. */
public final class TreeItem implements Item {
    /** A command and the way to its thread. */
    public record Offered(Command command, Function<Values, CompletableFuture<Values>> dispatch) {}

    private final String name;
    private final String path;
    private final Kind kind;
    private final @Nullable TreeItem owner;
    private final Scope scope;
    private final NodeListener events;
    private final List<TreeItem> children = new CopyOnWriteArrayList<>();
    private final List<Parameter> parameters = new CopyOnWriteArrayList<>();
    private final List<Offered> commands = new CopyOnWriteArrayList<>();
    private volatile String className = "";
    private volatile String feeds = "";
    private volatile boolean removed;
    private volatile @Nullable Supplier<CompletableFuture<Sample>> tap;

    private TreeItem(String name, String path, Kind kind, @Nullable TreeItem owner, Scope scope, NodeListener events) {
        this.name = name;
        this.path = path;
        this.kind = kind;
        this.owner = owner;
        this.scope = scope;
        this.events = events;
    }

    public static TreeItem root(String name, Scope scope, NodeListener events) {
        return new TreeItem(name, "", Kind.NODE, null, scope, events);
    }

    public TreeItem addChild(String childName, Kind childKind, Scope childScope) {
        if (childName.isEmpty() || childName.contains("/")) {
            throw new DabcException("\"" + childName + "\" cannot be a name: it is empty or holds a slash");
        }
        String folder =
                switch (childKind) {
                    case DEVICE -> "Devices/";
                    case POOL -> "Pools/";
                    default -> path.isEmpty() ? "" : path + "/";
                };
        if (children.stream().anyMatch(child -> child.path.equals(folder + childName))) {
            throw new DabcException(folder + childName + " exists already");
        }
        TreeItem child = new TreeItem(childName, folder + childName, childKind, this, childScope, events);
        child.removed = removed;
        children.add(child);
        return child;
    }

    /** Takes this item and all below it out of the tree. */
    public void remove() {
        removed = true;
        children.forEach(TreeItem::remove);
        parameters.forEach(this::remove);
        commands.forEach(this::remove);
        if (owner != null) {
            owner.children.remove(this);
        }
    }

    public <P extends Parameter> P add(P parameter) {
        if (parameter(parameter.name()).isPresent()) {
            throw new DabcException(path + " declares the parameter " + parameter.name() + " twice");
        }
        parameters.add(parameter);
        // A configure() that outlasted its deadline may go on declaring after DoHalt.
        if (!removed) {
            events.parameterAdded(this, parameter);
        }
        return parameter;
    }

    public <P extends Parameter> P add(P parameter, int level) {
        parameter.setLevel(level);
        return add(parameter);
    }

    /** Declares a setting that the framework itself reads for this object. */
    public <T> Setting<T> addSetting(Key<T> key) {
        BoundSetting<T> setting = new BoundSetting<>(key);
        setting.bind(scope);
        add(setting, Levels.SETTING).refresh();
        return setting;
    }

    public void remove(Parameter parameter) {
        if (parameters.remove(parameter)) {
            events.parameterRemoved(this, parameter);
        }
    }

    public void add(Offered offered) {
        if (offered(offered.command().name()).isPresent()) {
            throw new DabcException(
                    path + " declares the command " + offered.command().name() + " twice");
        }
        commands.add(offered);
        if (!removed) {
            events.commandAdded(this, offered.command());
        }
    }

    public void remove(Offered offered) {
        if (commands.remove(offered)) {
            events.commandRemoved(this, offered.command());
        }
    }

    private Optional<Offered> offered(String command) {
        return commands.stream()
                .filter(each -> each.command().name().equals(command))
                .findFirst();
    }

    public Optional<Item> find(String wanted) {
        return walk().filter(item -> item.path().equals(wanted)).findFirst();
    }

    /** The parameter at a path whose last part is its name. */
    public Optional<Parameter> findParameter(String wanted) {
        return walk().flatMap(item -> item.parameters().stream()
                        .filter(each -> pathOf(item, each).equals(wanted)))
                .findFirst();
    }

    public static String pathOf(Item item, Parameter parameter) {
        return item.path().isEmpty() ? parameter.name() : item.path() + "/" + parameter.name();
    }

    public Scope scope() {
        return scope;
    }

    public void setClassName(String newClassName) {
        className = newClassName;
    }

    public void setFeeds(String port) {
        feeds = port;
    }

    public void setTap(Supplier<CompletableFuture<Sample>> next) {
        tap = next;
    }

    @Override
    public CompletableFuture<Sample> sample() {
        Supplier<CompletableFuture<Sample>> next = tap;
        return next == null ? CompletableFuture.failedFuture(new DabcException(path + " is no port")) : next.get();
    }

    @Override
    public String feeds() {
        return feeds;
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public String path() {
        return path;
    }

    @Override
    public Kind kind() {
        return kind;
    }

    @Override
    public String className() {
        return className;
    }

    @Override
    public @Nullable Item owner() {
        return owner;
    }

    @Override
    public List<Item> children() {
        return List.copyOf(children);
    }

    @Override
    public List<Parameter> parameters() {
        return List.copyOf(parameters);
    }

    @Override
    public List<Command> commands() {
        return commands.stream().map(Offered::command).toList();
    }

    @Override
    public <T> T get(Key<T> key) {
        return scope.get(key);
    }

    @Override
    public CompletableFuture<Values> submit(String command, Values arguments) {
        try {
            Offered offered = offered(command)
                    .orElseThrow(() -> new DabcException((path.isEmpty() ? name : path) + " has no command " + command
                            + Nearest.hint(
                                    command,
                                    commands().stream().map(Command::name).toList())));
            offered.command().check(arguments);
            return offered.dispatch().apply(arguments);
        } catch (DabcException e) {
            return CompletableFuture.failedFuture(e);
        }
    }

    @Override
    public String toString() {
        return path;
    }
}
