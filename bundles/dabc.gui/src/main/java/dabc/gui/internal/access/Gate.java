package dabc.gui.internal.access;

import jakarta.servlet.http.HttpServletRequest;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Decides on every request, before anything else looks at it. Any thread. */
public final class Gate {
    private static final int MOST_FAILURES = 10;
    private static final int MOST_ADDRESSES = 10_000;
    private static final long FAILURES_COUNT_MS = 30_000;
    private static final Pattern LOOPBACK = Pattern.compile("localhost|127(\\.[0-9]{1,3}){3}|\\[::1]");

    private record Failures(int count, long lastMs) {}

    private final @Nullable Users users;
    private final Set<String> ownNames;
    private final Set<String> aliases;
    private final Consumer<String> complaints;
    private final Map<String, Failures> failures = new HashMap<>();

    /**
     * @param users null if whoever reaches the port is an operator
     * @param ownNames what this machine is called, besides its loopback names
     * @param aliases further names, of which a page may be the origin too, as behind a proxy; with its port, if that is not the usual one
     */
    public Gate(@Nullable Users users, Set<String> ownNames, Set<String> aliases, Consumer<String> complaints) {
        this.users = users;
        this.ownNames = lowerCase(ownNames);
        this.aliases = lowerCase(aliases);
        this.complaints = complaints;
    }

    private static Set<String> lowerCase(Set<String> names) {
        return names.stream().map(name -> name.toLowerCase(Locale.ROOT)).collect(Collectors.toSet());
    }

    /** Throws a {@link Refusal} unless the request may go on. */
    public User admit(HttpServletRequest request) {
        String authority =
                Objects.requireNonNullElse(request.getHeader("Host"), "").toLowerCase(Locale.ROOT);
        String host = withoutPort(authority);
        // Another site can give its own name this machine's address; but it cannot make a browser send ours.
        if (!LOOPBACK.matcher(host).matches() && !ownNames.contains(host) && !isAlias(host)) {
            throw new Refusal(403, "this control room is not called " + host + "; --host adds a name");
        }
        if (isForeign(request, authority)) {
            throw new Refusal(403, "the request comes from a page of another site");
        }
        String address = request.getRemoteAddr();
        return users == null
                ? new User("operator@" + address, true)
                : logIn(users, request.getHeader("Authorization"), address);
    }

    private static String withoutPort(String authority) {
        return authority.replaceFirst(":[0-9]*$", "");
    }

    private boolean isAlias(String host) {
        return aliases.stream().map(Gate::withoutPort).anyMatch(host::equals);
    }

    private boolean isForeign(HttpServletRequest request, String authority) {
        String origin = request.getHeader("Origin");
        boolean isOtherSite = Objects.requireNonNullElse(request.getHeader("Sec-Fetch-Site"), "none")
                .matches("cross-site|same-site");
        if (origin == null) {
            // A link from a logbook may lead to the page, but no other site may load the API.
            return isOtherSite && !request.getRequestURI().equals("/");
        }
        // Another port of an alias is another program, such as that logbook.
        String named = origin.toLowerCase(Locale.ROOT).replaceFirst("^https?://", "");
        return isOtherSite || (!named.equals(authority) && !aliases.contains(named));
    }

    private User logIn(Users known, @Nullable String header, String address) {
        if (header == null || !header.regionMatches(true, 0, "Basic ", 0, "Basic ".length())) {
            throw new Refusal(401, "a user name and password are needed");
        }
        if (failuresOf(address) >= MOST_FAILURES) {
            throw new Refusal(429, "too many wrong passwords; try again in " + FAILURES_COUNT_MS / 1000 + " s");
        }
        String[] pair = decode(header.substring("Basic ".length()).strip()).split(":", 2);
        return known.check(pair[0], pair.length > 1 ? pair[1] : "")
                .map(user -> new User(user.name() + "@" + address, user.isOperator()))
                .orElseThrow(() -> fail(address));
    }

    private static String decode(String base64) {
        try {
            return new String(Base64.getDecoder().decode(base64), StandardCharsets.UTF_8);
        } catch (IllegalArgumentException e) {
            return "";
        }
    }

    private synchronized int failuresOf(String address) {
        failures.values().removeIf(old -> System.currentTimeMillis() - old.lastMs() > FAILURES_COUNT_MS);
        return failures.getOrDefault(address, new Failures(0, 0)).count();
    }

    private synchronized Refusal fail(String address) {
        if (failures.size() < MOST_ADDRESSES || failures.containsKey(address)) {
            failures.put(address, new Failures(failuresOf(address) + 1, System.currentTimeMillis()));
        }
        complaints.accept("A wrong user name or password came from " + address);
        return new Refusal(401, "the user name or the password is wrong");
    }
}
