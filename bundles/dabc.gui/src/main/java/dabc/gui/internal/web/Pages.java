package dabc.gui.internal.web;

import static java.util.Objects.requireNonNull;

import dabc.gui.internal.access.Refusal;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.codec.digest.DigestUtils;
import org.jspecify.annotations.Nullable;

/** The page's own files, and those of plug-in panels. */
final class Pages {
    /** No step can begin with a dot, so no name leaves its folder. */
    private static final Pattern FILE = Pattern.compile("(?:[\\w-][\\w.-]*/)*[\\w-][\\w.-]*\\.(\\w+)");

    private static final Map<String, String> TYPES = Map.of(
            "js", "text/javascript; charset=utf-8",
            "css", "text/css; charset=utf-8",
            "json", "application/json",
            "svg", "image/svg+xml",
            "png", "image/png",
            "jpg", "image/jpeg");

    private final Plugins plugins;
    private final byte[] page;
    private final String policy;

    Pages(Plugins plugins) {
        this.plugins = plugins;
        page = read(requireNonNull(Pages.class.getResource("/web/index.html")));
        String importMap =
                new String(page, StandardCharsets.UTF_8).split("<script type=\"importmap\">|</script>", -1)[1];
        policy = "default-src 'self'; script-src 'self' 'sha256-"
                + Base64.getEncoder().encodeToString(DigestUtils.sha256(importMap))
                + "'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";
    }

    /** Lets a browser load nothing from elsewhere, and run no script that is not a file of ours. */
    String policy() {
        return policy;
    }

    void addTo(Routes routes) {
        routes.get("/?", exchange -> {
            exchange.send("text/html; charset=utf-8", page);
            return null;
        });
        routes.get(
                "/web/{...}",
                exchange -> send(
                        exchange,
                        exchange.part(0),
                        name -> Optional.ofNullable(Pages.class.getResource("/web/" + name))));
        routes.get(
                "/panels/{}/{...}",
                exchange -> send(exchange, exchange.part(1), name -> plugins.file(exchange.part(0), name)));
    }

    private static @Nullable Object send(Exchange exchange, String name, Function<String, Optional<URL>> finder)
            throws IOException {
        Matcher file = FILE.matcher(name);
        String type = name.length() < 256 && file.matches() ? TYPES.get(file.group(1)) : null;
        Optional<URL> found = type == null ? Optional.empty() : finder.apply(name);
        if (type == null || found.isEmpty()) {
            throw new Refusal(404, "there is no file " + name);
        }
        exchange.send(type, read(found.get()));
        return null;
    }

    private static byte[] read(URL file) {
        try (InputStream in = file.openStream()) {
            return in.readAllBytes();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
