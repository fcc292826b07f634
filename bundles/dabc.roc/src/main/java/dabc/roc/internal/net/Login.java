package dabc.roc.internal.net;

import dabc.roc.internal.format.Firmware;
import dabc.roc.internal.format.Register;
import dabc.roc.internal.format.Status;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Makes this host a board's master, and finds out on the way which register map the board has. */
final class Login {
    private Login() {}

    /** A failure's message goes on from the board's name. */
    static Firmware perform(ControlLink link, @Nullable Firmware known) throws IOException {
        // The 1.6 login must be the first datagram: GSI's 1.6 simulator takes any other as the sign of a master.
        Firmware first = known == null ? Firmware.V1_6 : known;
        int firstStatus = attempt(link, first);
        if (known != null) {
            return firstStatus == Status.OK ? known : refuse(firstStatus, peekVersion(link, known));
        }
        if (firstStatus == Status.OK && peekVersion(link, Firmware.V1_7) != Status.OK) {
            return Firmware.V1_6;
        }
        int status = attempt(link, Firmware.V1_7);
        if (status == Status.OK) {
            return Firmware.V1_7;
        }
        return status == Status.BAD_ADDRESS ? refuse(firstStatus, status) : refuse(status, firstStatus);
    }

    private static int attempt(ControlLink link, Firmware firmware) throws IOException {
        return link.poke(Register.LOGIN.address(firmware), 0, Board.PATIENCE);
    }

    private static int peekVersion(ControlLink link, Firmware firmware) throws IOException {
        return link.peek(Register.SOFTWARE_VERSION.address(firmware), Board.PATIENCE)
                .status();
    }

    private static Firmware refuse(int login, int otherRequest) throws IOException {
        if (login == Status.NO_REPLY && otherRequest == Status.NO_REPLY) {
            throw new IOException("does not answer; check its power, its cable and the address");
        }
        if (login == Status.NO_REPLY || login == Status.IN_USE || login == Status.NOT_PERMITTED) {
            throw new IOException("is in use: another program is its master, or has ended without logging out");
        }
        throw new IOException("has unknown firmware: it answers a login with \"" + Status.describe(login) + "\"");
    }
}
