package dabc.shell.internal;

import dabc.core.control.Nodes;
import dabc.core.control.Plugin;
import java.util.ArrayList;
import java.util.List;

/** The commands that tell of this process's plug-ins. */
record PluginVerbs(Nodes nodes) {
    List<Verb> all() {
        return List.of(
                Verb.plain("plugins", "The plug-ins, with their libraries and classes", arguments -> plugins()),
                Verb.plain(
                        "classes", "All modules, transports, devices and applications", arguments -> nodes.classes()),
                new Verb(
                        "describe",
                        "CLASS",
                        1,
                        1,
                        "A class's ports, settings, parameters and commands",
                        arguments -> nodes.describe(arguments.get(0)).lines().toList()));
    }

    private List<String> plugins() {
        List<String> lines = new ArrayList<>();
        for (Plugin plugin : nodes.plugins()) {
            lines.add(plugin.name() + " " + plugin.version() + (plugin.started() ? "  started  " : "  not started  ")
                    + plugin.file());
            if (!plugin.note().isEmpty()) {
                lines.add("    ! " + plugin.note());
            }
            plugin.libraries().forEach(library -> lines.add("    stands for " + library));
            plugin.names().forEach(name -> lines.add("    " + name));
        }
        return lines;
    }
}
