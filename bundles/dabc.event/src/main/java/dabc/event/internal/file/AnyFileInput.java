package dabc.event.internal.file;

import dabc.core.DabcName;
import dabc.core.Key;
import dabc.core.Part;
import dabc.core.Setting;
import dabc.event.EventFormat;
import dabc.event.file.FileInput;
import dabc.event.file.FileKeys;
import java.util.List;
import java.util.Optional;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ServiceScope;

/** Reads files of the format that its setting names, or else of the one that their content shows. */
@Component(service = Part.class, scope = ServiceScope.PROTOTYPE)
@DabcName(FileInput.NAME)
public final class AnyFileInput extends FileInput {
    static final Key<String> FORMAT = Key.ofText(
            EventFormat.KEY.name(), "", "The format of the events; by default the first file's content tells");

    private final Setting<String> formatName = setting(FORMAT);

    public AnyFileInput() {
        super(FileKeys.STANDARD, BUFFER_SIZE, List.of());
    }

    @Override
    protected Optional<EventFormat> findFormat() {
        return formatName.get().isEmpty()
                ? Optional.empty()
                : Optional.of(Formats.named(formatName, name -> service(EventFormat.class, name)));
    }
}
