package dabc.event.internal.module;

import org.osgi.service.component.annotations.Component;
import dabc.core.DabcName;
import dabc.event.build.EventCombiner;
import dabc.event.EventFormat;
import dabc.core.Part;
import org.osgi.service.component.annotations.ServiceScope;
import dabc.core.Setting;

/** The combiner for any format. */
@Component(service = Part.class, scope = ServiceScope.PROTOTYPE)
@DabcName("event::CombinerModule")
public final class CombinerModule extends EventCombiner {
    private final Setting<String> formatName = setting(EventFormat.KEY);

    @Override
    protected EventFormat format() {
        return service(EventFormat.class, EventFormat.PREFIX + formatName.get());
    }
}
