package dabc.toy;

import dabc.core.DabcName;
import dabc.core.UrlScheme;
import java.util.Map;
import org.osgi.service.component.annotations.Component;

/** The generator on a port, as in {@code toy://?source=1&events=1000}. */
@Component
@DabcName("toy://")
public final class ToyUrls implements UrlScheme {
    @Override
    public Endpoint resolve(Url url, boolean isInput) {
        return new Endpoint(
                ToyGenerator.NAME,
                url.settings(Map.of("source", ToyGenerator.SOURCE, "events", ToyGenerator.NUM_EVENTS)));
    }
}
