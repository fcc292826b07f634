package dabc.event.internal.module;

import dabc.core.DabcName;
import dabc.core.Part;
import dabc.core.Setting;
import dabc.event.EventFormat;
import dabc.event.build.EventCombiner;
import dabc.event.internal.file.Formats;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ServiceScope;

/** The combiner for any format. */
@Component(service = Part.class, scope = ServiceScope.PROTOTYPE)
@DabcName("event::CombinerModule")
public final class CombinerModule extends EventCombiner {
    private final Setting<String> formatName = setting(EventFormat.KEY);

    @Override
    protected EventFormat format() {
        return Formats.named(formatName, name -> service(EventFormat.class, name));
    }
}
