package dabc.mbs.internal.file;

import dabc.core.DabcName;
import dabc.core.Part;
import dabc.event.EventFormat;
import dabc.event.file.FileInput;
import dabc.mbs.Mbs;
import dabc.mbs.internal.format.MbsFormat;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ServiceScope;

/** The file reader under its MBS name, with MBS keys. */
@Component(service = Part.class, scope = ServiceScope.PROTOTYPE)
@DabcName(Mbs.LMD_INPUT)
public final class LmdInput extends FileInput {
    public LmdInput() {
        this(List.of());
    }

    /** Reads these files, whatever the setting names. */
    public LmdInput(List<Path> given) {
        super(Mbs.FILE_KEYS, Mbs.BUFFER_SIZE, given);
    }

    @Override
    protected Optional<EventFormat> findFormat() {
        return Optional.of(new MbsFormat());
    }
}
