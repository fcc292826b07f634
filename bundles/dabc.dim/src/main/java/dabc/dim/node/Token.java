package dabc.dim.node;

import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.regex.Pattern;
import org.apache.commons.codec.digest.UnixCrypt;

/**
 * What stands in front of every command's data: the Unix crypt of a password's first eight characters. It travels in
 * the clear and never changes, so it guards against mistakes, not against attackers.
 */
public final class Token {
    /** That of the empty password. */
    public static final Token NONE = new Token("x1gSFfpv0JvDA");

    /** Holds the password for nodes and tools. */
    public static final String VARIABLE = "DABC_PASSWORD";

    private static final int LENGTH = 13;
    private static final Pattern SIGNED = Pattern.compile("[./0-9A-Za-z]{13}(?: |$)");

    private final String text;

    private Token(String text) {
        this.text = text;
    }

    public static Token of(String password) {
        return password.isEmpty() ? NONE : new Token(UnixCrypt.crypt(password, "x1"));
    }

    public static Token fromEnvironment() {
        return of(System.getenv().getOrDefault(VARIABLE, ""));
    }

    /** The data of a command with these arguments. */
    public String sign(String arguments) {
        return arguments.isEmpty() ? text : text + " " + arguments;
    }

    public boolean hasSigned(String data) {
        return SIGNED.matcher(data).lookingAt()
                && MessageDigest.isEqual(
                        text.getBytes(StandardCharsets.UTF_8),
                        data.substring(0, LENGTH).getBytes(StandardCharsets.UTF_8));
    }

    /** What follows the token, or all if there is none. */
    public static String argumentsOf(String data) {
        return SIGNED.matcher(data).lookingAt() ? data.substring(Math.min(data.length(), LENGTH + 1)) : data;
    }
}
