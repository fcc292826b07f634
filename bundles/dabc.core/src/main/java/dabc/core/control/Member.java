package dabc.core.control;

import java.io.IOException;
import java.net.InetAddress;
import java.net.NetworkInterface;

/**
 * One controlled context of a setup.
 *
 * @param id its place among the controlled contexts, from 0
 */
public record Member(int id, String name, String host) {
    /** Whether a host's name stands for this machine. An unknown name does not. */
    public static boolean isThisMachine(String host) {
        try {
            InetAddress address = InetAddress.getByName(host);
            return address.isLoopbackAddress() || NetworkInterface.getByInetAddress(address) != null;
        } catch (IOException e) {
            return false;
        }
    }
}
