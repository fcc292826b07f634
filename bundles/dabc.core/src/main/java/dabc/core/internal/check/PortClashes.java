package dabc.core.internal.check;

import dabc.core.DabcException;
import dabc.core.Item;
import dabc.core.Key;
import dabc.core.Parameter;
import dabc.core.Setting;
import dabc.core.internal.setup.SetupContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;

/** Finds two parts on one host that would listen on the same port. Names are compared, never looked up. */
final class PortClashes {
    private record Claim(String host, Key.Protocol protocol, String address, Object port, String owner) {
        boolean clashesWith(Claim other) {
            return host.equals(other.host)
                    && protocol == other.protocol
                    && port.equals(other.port)
                    && (address.equals(other.address) || isEverywhere(address) || isEverywhere(other.address));
        }
    }

    private final Findings findings;
    private final List<Claim> claims = new ArrayList<>();

    PortClashes(Findings findings) {
        this.findings = findings;
    }

    private static boolean isEverywhere(String address) {
        return Set.of("", "0.0.0.0", "::").contains(address);
    }

    private static String usualSpelling(String host) {
        return host.equals("127.0.0.1") ? "localhost" : host.toLowerCase(Locale.ROOT);
    }

    void add(SetupContext context, Item item) {
        for (Parameter parameter : item.parameters()) {
            if (parameter instanceof Setting<?> port && port.get() instanceof Integer number && number > 0) {
                port.key().listening().ifPresent(how -> claim(context, item, port, how));
            }
        }
    }

    private void claim(SetupContext context, Item item, Setting<?> port, Key.Listening how) {
        // The part's own setting comes first: it also knows what a URL gave.
        String address = Optional.ofNullable(how.address())
                .map(key ->
                        item.parameter(key.name()).map(own -> own.read().text()).orElseGet(() -> item.get(key)))
                .orElse("");
        Claim claim = new Claim(
                usualSpelling(context.host()),
                how.protocol(),
                usualSpelling(address),
                port.get(),
                item.path() + " of " + context.name());
        claims.stream()
                .filter(claim::clashesWith)
                .findFirst()
                .ifPresent(first -> findings.error(
                        context.element(),
                        DabcException.describe(port.problem(claim.owner() + " and " + first.owner() + " both listen on "
                                + how.protocol() + " port " + port.get() + " of " + context.host()
                                + "; give one another " + port.name()))));
        claims.add(claim);
    }
}
