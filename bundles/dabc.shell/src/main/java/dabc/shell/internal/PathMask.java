package dabc.shell.internal;

import dabc.core.DabcException;
import java.util.Collection;
import java.util.List;
import java.util.regex.Pattern;

/** Chooses parameters: by their path, by that of an object above them, or by a mask in which * also spans slashes. */
final class PathMask {
    private final String text;
    private final Pattern pattern;

    PathMask(String text) {
        this.text = text;
        String quoted = Pattern.quote(text.replaceAll("\\*+", "*").replaceFirst("/$", ""));
        pattern = Pattern.compile(quoted.replace("*", "\\E.*\\Q").replace("?", "\\E.\\Q") + "(/.*)?");
    }

    boolean fits(String path) {
        return pattern.matcher(path).matches();
    }

    /** The paths that fit, of which there must be one. */
    List<String> require(Collection<String> paths) {
        List<String> found = paths.stream().filter(this::fits).toList();
        if (found.isEmpty()) {
            throw new DabcException("there is no parameter " + text + " now; dabc:params lists them");
        }
        return found;
    }
}
