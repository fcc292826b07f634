package dabc.gui.internal.access;

import dabc.core.DabcException;
import dabc.gui.internal.store.TextFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.security.MessageDigest;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import org.apache.commons.codec.digest.Crypt;
import org.apache.commons.codec.digest.DigestUtils;

/** The users file: a name, a role and a password on each line. Any thread. */
public final class Users {
    private static final int LONGEST_FILE_BYTES = 1 << 20;
    private static final int LONGEST_PASSWORD_CHARS = 256;
    private static final Pattern HASH =
            Pattern.compile("\\$[56]\\$(rounds=[0-9]{1,7}\\$)?[./0-9A-Za-z]{1,16}\\$[./0-9A-Za-z]{43,86}");

    private record Account(boolean isOperator, String secret) {}

    private final Map<String, Account> accounts;

    /** Digests of what has been accepted, since checking a hash takes milliseconds and a page asks often. */
    private final Set<String> accepted = ConcurrentHashMap.newKeySet();

    private Users(Map<String, Account> accounts) {
        this.accounts = accounts;
    }

    public static Users read(Path file) {
        String text = TextFiles.read(file, LONGEST_FILE_BYTES);
        Map<String, Account> accounts = new HashMap<>();
        List<String> lines = text.lines().map(String::strip).toList();
        for (int number = 1; number <= lines.size(); number++) {
            String line = lines.get(number - 1);
            if (line.isEmpty() || line.startsWith("#")) {
                continue;
            }
            String[] fields = line.split("\\s+", 3);
            String problem = fields.length < 3 ? "it is not NAME ROLE PASSWORD" : problemOf(fields, file);
            if (problem.isEmpty()
                    && accounts.put(fields[0], new Account(fields[1].equals("operator"), fields[2])) != null) {
                problem = fields[0] + " is listed twice";
            }
            if (!problem.isEmpty()) {
                throw new DabcException(file + ":" + number + ": " + problem);
            }
        }
        if (accounts.isEmpty()) {
            throw new DabcException(file + " lists no user; a line is NAME ROLE PASSWORD");
        }
        return new Users(accounts);
    }

    private static String problemOf(String[] fields, Path file) {
        if (fields[0].contains(":")) {
            return "a name cannot hold a colon";
        }
        if (!fields[1].matches("operator|observer")) {
            return "the role is operator or observer";
        }
        if (HASH.matcher(fields[2]).matches()) {
            return "";
        }
        if (fields[2].matches("\\$\\w+\\$.*")) {
            return "this is no whole hash of the kind that openssl passwd -6 makes";
        }
        return isPrivate(file)
                ? ""
                : "others can read this password; use chmod 600, or the hash from openssl passwd -6";
    }

    private static boolean isPrivate(Path file) {
        try {
            return !Files.getPosixFilePermissions(file).contains(PosixFilePermission.OTHERS_READ);
        } catch (IOException e) {
            throw new DabcException(file + ": " + DabcException.describe(e), e);
        }
    }

    /** Empty unless the password is that user's. */
    Optional<User> check(String name, String password) {
        Account account = accounts.get(name);
        if (account == null || password.length() > LONGEST_PASSWORD_CHARS) {
            return Optional.empty();
        }
        String digest = DigestUtils.sha256Hex(name + ":" + password);
        if (!accepted.contains(digest)) {
            String secret = account.secret();
            String given = HASH.matcher(secret).matches() ? Crypt.crypt(password, secret) : password;
            if (!MessageDigest.isEqual(DigestUtils.sha256(given), DigestUtils.sha256(secret))) {
                return Optional.empty();
            }
            accepted.add(digest);
        }
        return Optional.of(new User(name, account.isOperator()));
    }
}
