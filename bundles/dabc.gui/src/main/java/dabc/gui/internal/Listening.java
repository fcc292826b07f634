package dabc.gui.internal;

import dabc.core.DabcException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.net.ServerSocket;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Where and how the page is served.
 *
 * @param port 0 for a free one
 * @param keystore a PKCS #12 or JKS file, for TLS
 */
record Listening(InetAddress address, int port, @Nullable Path keystore, String keystorePassword) {
    static final String PASSWORD_VARIABLE = "DABC_GUI_KEYSTORE_PASSWORD";

    /** With the port that will be used. Felix HTTP only logs what goes wrong, so both are tried out here. */
    Listening checked() {
        if (keystore != null) {
            checkKeys(keystore);
        }
        try (ServerSocket probe = new ServerSocket(port, 1, address)) {
            return new Listening(address, probe.getLocalPort(), keystore, keystorePassword);
        } catch (IOException | IllegalArgumentException e) {
            throw new DabcException(
                    "cannot listen on " + address.getHostAddress() + ":" + port + ": " + e.getMessage()
                            + "; --port and --address choose another",
                    e);
        }
    }

    private void checkKeys(Path file) {
        try {
            KeyStore store = KeyStore.getInstance(file.toFile(), keystorePassword.toCharArray());
            for (String alias : Collections.list(store.aliases())) {
                if (store.getKey(alias, keystorePassword.toCharArray()) != null) {
                    return;
                }
            }
            throw new DabcException(file + " holds no private key");
        } catch (IOException | GeneralSecurityException | IllegalArgumentException e) {
            throw new DabcException(
                    "cannot open the keystore " + file + ": " + e.getMessage() + " (its password is taken from "
                            + PASSWORD_VARIABLE + ")",
                    e);
        }
    }

    String url() {
        return (keystore == null ? "http://" : "https://")
                + (address.isAnyLocalAddress() ? hostName() : literal(address)) + ":" + port + "/";
    }

    /** The names and addresses by which a browser may reach this machine; on loopback only that address. */
    Set<String> names() {
        if (address.isLoopbackAddress()) {
            return Set.of(literal(address));
        }
        Set<String> names = new HashSet<>(List.of(hostName(), hostName().replaceFirst("\\..*", "")));
        try {
            NetworkInterface.networkInterfaces()
                    .flatMap(NetworkInterface::inetAddresses)
                    .forEach(own -> names.add(literal(own)));
            names.add(InetAddress.getLocalHost().getCanonicalHostName());
        } catch (IOException nameless) {
            // Its addresses and --host remain.
        }
        return names;
    }

    private static String literal(InetAddress address) {
        String text = address.getHostAddress().replaceFirst("%.*", "");
        return text.contains(":") ? "[" + text.replaceFirst("(^|:)0(:0)+(:|$)", "::") + "]" : text;
    }

    private static String hostName() {
        try {
            return InetAddress.getLocalHost().getHostName();
        } catch (UnknownHostException e) {
            return "localhost";
        }
    }
}
