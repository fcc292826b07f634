package dabc.mbs.internal.module;

import dabc.core.DabcException;
import dabc.core.DabcName;
import dabc.core.Key;
import dabc.core.UrlScheme;
import dabc.core.Values;
import dabc.mbs.Mbs;
import dabc.mbs.internal.file.TextInput;
import dabc.mbs.internal.net.ServerTransport;
import dabc.mbs.internal.net.Sockets;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.osgi.service.component.annotations.Component;

/** The port URLs of today's DABC. An option is one of its short names, or the name of a setting. */
public final class Urls {
    private static final Pattern HOST_AND_PORT =
            Pattern.compile("(\\[[^\\]]*\\]|[^:/]*)(?::([^/]*))?(?:/(\\w*)(?::(.*))?)?");
    private static final Key<Double> TOTAL = Key.ofDouble("total", 0, "").atLeast(0);

    private static final Map<String, Key<?>> GENERATOR_OPTIONS = Map.of(
            "numsub", EventSynthesizer.NUM_SUBEVENTS,
            "procid", EventSynthesizer.FIRST_PROC_ID,
            "size", EventSynthesizer.SUBEVENT_SIZE,
            "go4", EventSynthesizer.GO4_RANDOM,
            "first", EventSynthesizer.FIRST_NUMBER,
            "events", EventSynthesizer.NUM_EVENTS,
            "rate", EventSynthesizer.PACE,
            "total", TOTAL);
    private static final Map<String, Key<?>> TEXT_OPTIONS = Map.of(
            "format",
            TextInput.FORMAT,
            "numdata",
            TextInput.NUM_DATA,
            "header",
            TextInput.HEADER,
            "buflen",
            TextInput.LONGEST_LINE);
    private static final Map<String, Key<?>> SERVER_OPTIONS = Map.of(
            "limit", ServerTransport.MOST_CLIENTS,
            "deliverall", ServerTransport.DELIVER_ALL,
            "blocking", ServerTransport.DELIVER_ALL,
            "bind", Mbs.SERVER_ADDRESS,
            "legacy", Key.ofBoolean("legacy", false, ""));

    private Urls() {}

    private static UrlScheme.Endpoint generator(UrlScheme.Url url) {
        Values values = url.settings(GENERATOR_OPTIONS);
        if (values.get(TOTAL) > 0) {
            double eventBytes = Mbs.EVENT_HEADER_BYTES
                    + (double) values.get(EventSynthesizer.NUM_SUBEVENTS)
                            * (Mbs.SUBEVENT_HEADER_BYTES + values.get(EventSynthesizer.SUBEVENT_SIZE));
            values = values.with(
                    EventSynthesizer.NUM_EVENTS, (long) Math.ceil(values.get(TOTAL) * (1 << 20) / eventBytes));
        }
        return new UrlScheme.Endpoint(GeneratorInput.NAME, values);
    }

    /** A client is {@code host[:port][/Kind]}; a server is {@code Kind[:port]}, or the same as a client. */
    public static UrlScheme.Endpoint socket(UrlScheme.Url url, boolean isInput) {
        Matcher parts = HOST_AND_PORT.matcher(url.address());
        if (!parts.matches()) {
            throw new DabcException("the URL must read " + url.scheme()
                    + (isInput ? "://host[:port][/Transport or /Stream]" : "://Transport[:port] or ://Stream[:port]"));
        }
        Values values = url.settings(isInput ? Map.of() : SERVER_OPTIONS);
        String host = parts.group(1);
        String kind = Objects.requireNonNullElse(parts.group(3), url.scheme().equals("mbss") ? "Stream" : "");
        if (!isInput && Mbs.SERVER_KIND.choices().stream().anyMatch(host::equalsIgnoreCase)) {
            kind = host;
        } else if (!host.isEmpty()) {
            values = values.with(isInput ? Mbs.SERVER_NAME : Mbs.SERVER_ADDRESS, host);
        }
        kind = Mbs.SERVER_KIND.parse(kind);
        boolean legacy = Boolean.TRUE.equals(values.asMap().get("legacy")) && !kind.startsWith("Old");
        values = values.with(Mbs.SERVER_KIND, legacy ? "Old" + kind : kind);
        String port = parts.group(2) == null ? parts.group(4) : parts.group(2);
        if (port != null) {
            values = values.with(Mbs.SERVER_PORT, Sockets.portKey(kind).parse(port));
        }
        return new UrlScheme.Endpoint(isInput ? Mbs.CLIENT : Mbs.SERVER, values);
    }

    @Component
    @DabcName("lmd://")
    public static final class Lmd implements UrlScheme {
        @Override
        public Endpoint resolve(Url url, boolean isInput) {
            if (isInput && url.address().equals("Generator")) {
                return generator(url);
            }
            Values values = Mbs.FILE_KEYS.fromUrl(url, isInput, Map.of());
            return new Endpoint(isInput ? Mbs.LMD_INPUT : Mbs.LMD_OUTPUT, values);
        }
    }

    @Component
    @DabcName("lmdtxt://")
    public static final class Text implements UrlScheme {
        @Override
        public Endpoint resolve(Url url, boolean isInput) {
            return new Endpoint(TextInput.NAME, url.settings(TEXT_OPTIONS).with(Mbs.FILE_NAME, url.address()));
        }
    }

    @Component(service = UrlScheme.class)
    @DabcName("mbs://")
    public static class AnyKind implements UrlScheme {
        @Override
        public final Endpoint resolve(Url url, boolean isInput) {
            return socket(url, isInput);
        }
    }

    @Component(service = UrlScheme.class)
    @DabcName("mbst://")
    public static final class TransportKind extends AnyKind {}

    @Component(service = UrlScheme.class)
    @DabcName("mbss://")
    public static final class StreamKind extends AnyKind {}
}
