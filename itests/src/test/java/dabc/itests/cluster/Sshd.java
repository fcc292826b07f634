package dabc.itests.cluster;

import dabc.itests.support.Places;
import dabc.itests.support.Program;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;

/** A real sshd on port 2222 of a namespace, and the file {@code ssh_config} with which ssh can log in to it. */
final class Sshd {
    private Sshd() {}

    /** The last two arguments are further lines of the two configurations. */
    static Program start(Namespace net, Path folder, String server, String client)
            throws IOException, InterruptedException {
        Stream.of("sshd", "ssh", "ssh-keygen").forEach(Places::tool);
        net.sh("mkdir /run/sshd; for key in host_key user_key; do ssh-keygen -q -t ed25519 -N '' -f $key; done");
        Files.writeString(folder.resolve("sshd_config"), """
                ListenAddress 0.0.0.0:2222
                HostKey %1$s/host_key
                AuthorizedKeysFile %1$s/user_key.pub
                PidFile none
                StrictModes no
                PermitUserRC no
                PasswordAuthentication no
                KbdInteractiveAuthentication no
                %2$s
                """.formatted(folder, server));
        Files.writeString(folder.resolve("known_hosts"), "* " + Files.readString(folder.resolve("host_key.pub")));
        Files.writeString(folder.resolve("ssh_config"), """
                IdentityFile %1$s/user_key
                IdentitiesOnly yes
                IdentityAgent none
                UserKnownHostsFile %1$s/known_hosts
                UpdateHostKeys no
                KexAlgorithms curve25519-sha256
                %2$s
                """.formatted(folder, client));
        Program sshd = net.start(Map.of(), "sh", "-c", "exec \"$(command -v sshd)\" -D -e -f sshd_config");
        sshd.awaitOutput("Server listening");
        return sshd;
    }
}
