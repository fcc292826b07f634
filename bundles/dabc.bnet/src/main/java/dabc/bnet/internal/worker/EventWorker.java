package dabc.bnet.internal.worker;

import dabc.core.Assembly;
import dabc.core.DabcName;
import dabc.core.Key;
import dabc.core.Part;
import dabc.core.Setting;
import dabc.core.Values;
import dabc.event.EventFormat;
import dabc.event.file.FileCommands;
import dabc.event.file.FileInput;
import dabc.event.file.FileKeys;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ServiceScope;

/** Builds events of any format from files, generators or the ports' URLs, and writes them to files. */
@Component(service = Part.class, scope = ServiceScope.PROTOTYPE)
@DabcName("bnet::EventWorker")
public final class EventWorker extends FormatWorker {
    private final Setting<String> formatName = setting(EventFormat.KEY);
    private final Setting<String> generator =
            setting(Key.ofText("Generator", "", "For IsGenerator: the class of a transport that makes events"));

    @Override
    String formatName() {
        return formatName.get();
    }

    @Override
    String combinerClass() {
        return "event::CombinerModule";
    }

    @Override
    void attachSource(Assembly assembly, int index, String source, Values readout) {
        String port = "Combiner/Input" + index;
        if (isGenerator() && generator.get().isEmpty()) {
            throw generator.problem("IsGenerator needs a Generator, the class of a transport that makes events");
        } else if (isGenerator()) {
            assembly.attach(port, generator.get(), Values.NONE);
        } else if (isFile(source)) {
            assembly.attach(
                    port,
                    FileInput.NAME,
                    Values.of(FileKeys.STANDARD.name(), source).with(EventFormat.KEY, formatName()));
        }
    }

    @Override
    boolean isFile(String source) {
        return !source.isEmpty();
    }

    @Override
    FileCommands files(String port) {
        return FileCommands.forFormat(formatName(), port);
    }
}
