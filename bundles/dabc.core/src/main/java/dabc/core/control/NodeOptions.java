package dabc.core.control;

import dabc.core.internal.log.Terminal;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Which node to make, and where it logs. */
public final class NodeOptions {
    private final @Nullable Path file;
    private String context = "";
    private List<Path> deployFolders = List.of();
    private Map<String, String> variables = Map.of();
    private Consumer<String> console = Terminal::info;
    private Consumer<String> errorConsole = Terminal::error;

    private NodeOptions(@Nullable Path file) {
        this.file = file;
    }

    public static NodeOptions of(Path setupFile) {
        return new NodeOptions(setupFile);
    }

    /** A node without a setup file, for {@link Node#configure}. */
    public static NodeOptions empty(String name) {
        return new NodeOptions(null).context(name);
    }

    /** A context's name or its place in the file, from 0. It may be left out if the file has only one. */
    public NodeOptions context(String nameOrIndex) {
        context = nameOrIndex;
        return this;
    }

    /** Overrides the file's variables. */
    public NodeOptions variables(Map<String, String> overrides) {
        variables = Map.copyOf(overrides);
        return this;
    }

    /** Deploy folders beyond the installation's and {@code $DABCUSERDIR/deploy}. */
    public NodeOptions deploy(List<Path> folders) {
        deployFolders = List.copyOf(folders);
        return this;
    }

    public List<Path> deployFolders() {
        return deployFolders;
    }

    /** Where log lines go: infos to the first, warnings and errors to the second. */
    public NodeOptions console(Consumer<String> infos, Consumer<String> errors) {
        console = infos;
        errorConsole = errors;
        return this;
    }

    public Optional<Path> file() {
        return Optional.ofNullable(file);
    }

    public String contextName() {
        return context;
    }

    public Map<String, String> variableOverrides() {
        return variables;
    }

    public Consumer<String> infoConsole() {
        return console;
    }

    public Consumer<String> errorConsole() {
        return errorConsole;
    }
}
