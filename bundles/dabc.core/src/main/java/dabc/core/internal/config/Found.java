package dabc.core.internal.config;

import dabc.core.internal.setup.Element;
import org.jspecify.annotations.Nullable;

/** A value's text and where it came from: an element of the setup file, or else what the words say. */
record Found(String text, @Nullable Element source, String words) {
    String origin() {
        return source == null ? words : source.location();
    }
}
