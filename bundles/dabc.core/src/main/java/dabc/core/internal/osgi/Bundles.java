package dabc.core.internal.osgi;

import dabc.core.DabcException;
import java.util.Collections;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleException;
import org.osgi.framework.Constants;
import org.osgi.framework.wiring.BundleRevision;

/** Questions and orders to a bundle, with failures in plain words. */
final class Bundles {
    private static final Pattern MISSING_PACKAGE =
            Pattern.compile("\\(osgi\\.wiring\\.package=([^)]+)\\)(?:\\(version>=([^)]+)\\))?");
    private static final Pattern MISSING_JAVA = Pattern.compile("\\(osgi\\.ee=JavaSE\\)\\(version=([^)]+)\\)");

    private static final Map<Bundle, Object> START_LOCKS = Collections.synchronizedMap(new WeakHashMap<>());

    private Bundles() {}

    /** The names that a bundle's manifest declares in this namespace. */
    static Stream<String> declared(Bundle bundle, String namespace) {
        BundleRevision revision = bundle.adapt(BundleRevision.class);
        if (revision == null) {
            return Stream.empty();
        }
        return revision.getDeclaredCapabilities(namespace).stream()
                .map(capability -> String.valueOf(capability.getAttributes().get(namespace)));
    }

    static String label(Bundle bundle) {
        return bundle.getSymbolicName() + " " + bundle.getVersion();
    }

    static void start(Bundle bundle) {
        try {
            if (bundle.getHeaders().get(Constants.FRAGMENT_HOST) == null) {
                // A bundle that another thread is starting is ACTIVE before its components have been registered.
                synchronized (START_LOCKS.computeIfAbsent(bundle, unused -> new Object())) {
                    bundle.start();
                }
            }
        } catch (BundleException e) {
            throw new DabcException("the bundle " + label(bundle) + " cannot start: " + plainWords(e), e);
        }
    }

    private static String plainWords(BundleException failure) {
        String message = String.valueOf(failure.getMessage());
        Matcher java = MISSING_JAVA.matcher(message);
        if (java.find()) {
            return "it needs Java " + java.group(1) + ", and this is Java "
                    + Runtime.version().feature();
        }
        // The resolver names the root cause last, before it sums up.
        Matcher missing = MISSING_PACKAGE.matcher(message.split("Unresolved requirements", 2)[0]);
        String words = "";
        while (missing.find()) {
            String version = missing.group(2) == null ? "" : " in version " + missing.group(2);
            words = "it needs the package " + missing.group(1) + version + ", which no deployed bundle provides";
        }
        Throwable cause = failure.getCause();
        return !words.isEmpty() ? words : cause == null ? message : DabcException.describe(cause);
    }
}
