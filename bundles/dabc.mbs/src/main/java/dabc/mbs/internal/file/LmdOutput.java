package dabc.mbs.internal.file;

import dabc.core.DabcName;
import dabc.core.Part;
import dabc.event.EventFormat;
import dabc.event.file.FileOutput;
import dabc.mbs.Mbs;
import dabc.mbs.internal.format.MbsFormat;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ServiceScope;

/** The file writer under its MBS name, with MBS keys. */
@Component(service = Part.class, scope = ServiceScope.PROTOTYPE)
@DabcName(Mbs.LMD_OUTPUT)
public final class LmdOutput extends FileOutput {
    public LmdOutput() {
        super(Mbs.FILE_KEYS);
    }

    @Override
    protected EventFormat findFormat() {
        return new MbsFormat();
    }
}
