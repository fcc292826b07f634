package dabc.core.internal.assembly;

import dabc.core.DabcException;
import dabc.core.Key;
import dabc.core.Values;
import dabc.core.internal.config.Configuration;
import dabc.core.internal.config.SetupException;
import dabc.core.internal.setup.Element;
import dabc.core.internal.setup.SetupContext;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Makes what a setup declares in the spelling of today's DABC: devices, modules, connections and port URLs. */
public final class DeclaredParts {
    private static final Key<Boolean> AUTO =
            Key.ofBoolean("auto", true, "Whether the object is made at all").local();

    private DeclaredParts() {}

    /** Objects that code has made under the same name stay as they are. */
    public static void create(LiveAssembly assembly, Configuration configuration) {
        SetupContext context = configuration.context();
        for (Element element : withClass(context, "Device")) {
            String name = context.attribute(element, "name");
            if (!assembly.has("Devices/" + name)
                    && configuration.device(name, null).get(AUTO)) {
                at(element, () -> assembly.createDevice(context.attribute(element, "class"), name, Values.NONE));
            }
        }
        for (Element element : withClass(context, "Module")) {
            String name = context.attribute(element, "name");
            if (!assembly.has(name) && configuration.module(name, null).get(AUTO)) {
                at(element, () -> assembly.createModule(context.attribute(element, "class"), name, Values.NONE));
            }
        }
        for (Element element : context.element().children("Connection")) {
            String output = context.attribute(element, "output");
            String input = context.attribute(element, "input");
            if (output.isEmpty() || input.isEmpty()) {
                throw new SetupException(
                        element, "a <Connection> needs output=\"Module/Port\" and input=\"Module/Port\"");
            }
            at(element, () -> assembly.connect(output, input));
        }
        assembly.attachUrls();
    }

    private static List<Element> withClass(SetupContext context, String tag) {
        List<Element> declared = context.element().children(tag).stream()
                .filter(element -> element.attributes().containsKey("class"))
                .toList();
        Set<String> names = new HashSet<>();
        for (Element element : declared) {
            if (!names.add(context.attribute(element, "name"))) {
                throw new SetupException(
                        element, "a second <" + tag + "> is named \"" + context.attribute(element, "name") + "\"");
            }
        }
        return declared;
    }

    private static void at(Element element, Runnable step) {
        try {
            step.run();
        } catch (DabcException e) {
            throw SetupException.at(element, e);
        }
    }
}
