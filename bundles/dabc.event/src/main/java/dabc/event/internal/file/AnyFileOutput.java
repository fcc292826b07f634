package dabc.event.internal.file;

import dabc.core.DabcName;
import dabc.core.Part;
import dabc.core.Setting;
import dabc.event.EventFormat;
import dabc.event.file.FileKeys;
import dabc.event.file.FileOutput;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ServiceScope;

/** Writes files of the format that its setting names. */
@Component(service = Part.class, scope = ServiceScope.PROTOTYPE)
@DabcName(FileOutput.NAME)
public final class AnyFileOutput extends FileOutput {
    private final Setting<String> formatName = setting(EventFormat.KEY);

    public AnyFileOutput() {
        super(FileKeys.STANDARD);
    }

    @Override
    protected EventFormat findFormat() {
        return Formats.named(formatName, name -> service(EventFormat.class, name));
    }
}
