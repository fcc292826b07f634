package dabc.dim.internal.face;

import dabc.core.DabcException;
import dabc.core.Item;
import dabc.core.control.ControlSystem;
import dabc.dim.DimCommand;
import dabc.dim.internal.wire.Names;
import dabc.dim.node.Token;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;

/** Who may command a node. Any thread. */
final class Access {
    private final AddressList addresses;
    private final Token token;
    private final boolean hasPassword;

    Access(Item root) {
        addresses = new AddressList(root.get(ControlSystem.ALLOW));
        String file = root.get(ControlSystem.PASSWORD_FILE);
        String password = file.isEmpty() ? System.getenv().getOrDefault(Token.VARIABLE, "") : readPassword(file);
        token = Token.of(password);
        hasPassword = !password.isEmpty();
    }

    private static String readPassword(String file) {
        try {
            String text = new String(Files.readAllBytes(Path.of(file)), StandardCharsets.UTF_8);
            String password =
                    text.replace("\uFEFF", "").lines().findFirst().orElse("").strip();
            if (password.isEmpty()) {
                throw new DabcException("the first line of the passwordfile " + file + " is empty");
            }
            return password;
        } catch (IOException | InvalidPathException e) {
            throw new DabcException("cannot read the passwordfile " + file + ": " + DabcException.describe(e), e);
        }
    }

    /** What the node signs its own commands with. */
    Token token() {
        return token;
    }

    /** The arguments of a command that may be carried out. Throws the reason for one that may not. */
    String admit(DimCommand command) {
        if (!addresses.admits(command.sender().getAddress())) {
            throw new DabcException(
                    command.sender().getAddress().getHostAddress() + " is not among the node's controlallow");
        }
        String data = command.value().text();
        if (hasPassword && !token.hasSigned(data)) {
            throw new DabcException("the password is wrong or missing; tools take it from " + Token.VARIABLE);
        }
        return Token.argumentsOf(data);
    }

    /** For DIM's own orders to exit. They carry no token, and KILL_SERVERS does not say who sent it. */
    boolean mayEnd(DimCommand command) {
        return !hasPassword
                && (command.name().equals(Names.KILL_SERVERS)
                        ? addresses.isOpen()
                        : addresses.admits(command.sender().getAddress()));
    }
}
