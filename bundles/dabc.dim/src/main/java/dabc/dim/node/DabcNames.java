package dabc.dim.node;

import dabc.core.control.Member;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The DIM names of a node: {@code DABC/host:id/context/item}. */
public final class DabcNames {
    // These follow the server's name. Having three parts only, they are passed over by the 2009 GUI.
    /** The RPC that runs a command and replies. */
    public static final String CALL = "/CALL";
    /** The RPC that gives a node's report as JSON. */
    public static final String INSPECT = "/INSPECT";
    /** The state's name, sent at each change and twice a second. */
    public static final String PULSE = "/PULSE";
    /** Each log message in full. */
    public static final String LOG = "/LOG";

    private static final Pattern NAME = Pattern.compile("DABC/([^/]+):([0-9]{1,9})/([^/]+)/([^/]+)");
    private static final Pattern UNFIT = Pattern.compile("[^!-~]|[|/*]");

    /** A name taken apart. */
    public record Parts(Member node, String item) {}

    private DabcNames() {}

    public static String server(Member node) {
        return "DABC/" + fit(node.host()) + ":" + node.id();
    }

    public static String of(Member node, String item) {
        return server(node) + "/" + fit(node.name()) + "/" + item;
    }

    /** The item of a parameter's or command's path: {@code Combiner/Input0/url} is {@code url.Input0.Combiner}. */
    public static String item(String path) {
        List<String> steps = new ArrayList<>(List.of(path.split("/", -1)));
        if (steps.size() > 2 && List.of("Devices", "Pools").contains(steps.get(0))) {
            steps.remove(0);
        }
        Collections.reverse(steps);
        return fit(String.join(".", steps));
    }

    /** Empty for a name that is not a DABC node's. */
    public static Optional<Parts> parse(String name) {
        Matcher match = NAME.matcher(name);
        return match.matches()
                ? Optional.of(new Parts(
                        new Member(Integer.parseInt(match.group(2)), match.group(3), match.group(1)), match.group(4)))
                : Optional.empty();
    }

    private static String fit(String word) {
        return UNFIT.matcher(word).replaceAll("_");
    }
}
