package dabc.core;

import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Turns a port's {@code url} into a transport. As a service it is named for its scheme, as in {@code lmd://}. */
@FunctionalInterface
public interface UrlScheme {
    Endpoint resolve(Url url, boolean isInput);

    /** The parts of {@code scheme://address?name=value&flag}. Nothing is unescaped, and a flag's value is "true". */
    record Url(String scheme, String address, Map<String, String> options) {
        public static Url parse(String text) {
            int separator = text.indexOf("://");
            if (separator < 1) {
                throw new DabcException("\"" + text + "\" is not a URL such as lmd://run.lmd or mbs://host/Transport");
            }
            String scheme = text.substring(0, separator).toLowerCase(Locale.ROOT);
            String rest = text.substring(separator + 3);
            // A question mark may also be a wildcard in a file name: options start with a word.
            Matcher query = Pattern.compile("\\?(?=[A-Za-z]\\w*+(?:[=&]|$))").matcher(rest);
            if (!query.find()) {
                return new Url(scheme, rest, Map.of());
            }
            Map<String, String> options = new LinkedHashMap<>();
            for (String option : rest.substring(query.end()).split("&", -1)) {
                String[] pair = option.split("=", 2);
                if (!option.isEmpty()) {
                    options.put(pair[0], pair.length == 2 ? pair[1] : "true");
                }
            }
            return new Url(scheme, rest.substring(0, query.start()), options);
        }

        /**
         * The options as settings. An option is one of these short names, or the name of a key; any other is refused.
         */
        public Values settings(Map<String, Key<?>> known) {
            Map<String, Object> values = new LinkedHashMap<>();
            options.forEach((option, text) -> {
                Key<?> key = known.values().stream()
                        .filter(each -> each.name().equals(option))
                        .findFirst()
                        .orElse(known.get(option));
                if (key == null) {
                    throw new DabcException("the URL has the unknown option " + option + "; it takes "
                            + (known.isEmpty() ? "none" : new TreeSet<>(known.keySet())));
                }
                values.put(key.name(), key.parse(text));
            });
            return Values.from(values);
        }
    }

    record Endpoint(String transportClass, Values arguments) {}
}
