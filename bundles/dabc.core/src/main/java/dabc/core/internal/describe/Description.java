package dabc.core.internal.describe;

import dabc.core.Command;
import dabc.core.Key;
import dabc.core.Parameter;
import dabc.core.Setting;
import java.util.ArrayList;
import java.util.List;

/** What a class, or one of the framework's own objects, declares when it has its default settings. */
public record Description(
        String name,
        String kind,
        List<String> ports,
        List<Key<?>> settings,
        List<Parameter> parameters,
        List<Command> commands) {
    public static final String TRANSPORT = "transport";

    /** @param declared settings and other parameters alike */
    static Description of(
            String name, String kind, List<String> ports, List<Parameter> declared, List<Command> commands) {
        List<Key<?>> settings = new ArrayList<>();
        List<Parameter> others = new ArrayList<>();
        for (Parameter parameter : declared) {
            if (parameter instanceof Setting<?> setting) {
                settings.add(setting.key());
            } else {
                others.add(parameter);
            }
        }
        return new Description(name, kind, ports, settings, others, commands);
    }
}
