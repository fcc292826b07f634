package dabc.event.internal.file;

import dabc.core.DabcName;
import dabc.core.UrlScheme;
import dabc.event.file.FileInput;
import dabc.event.file.FileKeys;
import dabc.event.file.FileOutput;
import java.util.Map;
import org.osgi.service.component.annotations.Component;

/** Files of any format on a port, as in {@code events://run?format=mbs&maxsize=2000}. */
@Component
@DabcName("events://")
public final class FileUrls implements UrlScheme {
    @Override
    public Endpoint resolve(Url url, boolean isInput) {
        return new Endpoint(
                isInput ? FileInput.NAME : FileOutput.NAME,
                FileKeys.STANDARD.fromUrl(url, isInput, Map.of("format", AnyFileInput.FORMAT)));
    }
}
