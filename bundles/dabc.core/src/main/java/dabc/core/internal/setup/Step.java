package dabc.core.internal.setup;

import java.util.ArrayList;
import java.util.List;

/**
 * One level of the way from a Context to an object's settings.
 *
 * @param tags the spellings of the element, the 2009 one first
 * @param alias another name that fits only when written in full, such as {@code Output1} for the second output
 */
public record Step(List<String> tags, String name, String alias) {
    public static final String APPLICATION = "Application";
    public static final String RATEMETER = "Ratemeter";
    public static final String POOL = "MemoryPool";

    public static Step of(String tag, String name) {
        return new Step(List.of(tag), name, name);
    }

    public static Step port(String name, String alias, boolean isInput, boolean isOutput) {
        List<String> tags = new ArrayList<>(List.of("Port"));
        if (isInput) {
            tags.add("InputPort");
        }
        if (isOutput) {
            tags.add("OutputPort");
        }
        return new Step(List.copyOf(tags), name, alias);
    }

    public String tag() {
        return tags.get(0);
    }

    /** The attribute that holds the name. */
    public String attribute() {
        return tag().equals(APPLICATION) ? "class" : "name";
    }
}
