package dabc.core.internal.launch;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** With a fake ssh, which fails so many times with OpenSSH's words, and then runs the command here. */
class SshLoginsTest {
    private static final String DROPPED = "kex_exchange_identification: read: Connection reset by peer";
    private static final Duration LONG = Duration.ofMinutes(2);

    @TempDir
    Path folder;

    private Shell.Result run(int failures, String words, String script, Duration retryTimeout) throws Exception {
        String fake = "echo >>\"$0\"; [ $(wc -l <\"$0\") -gt $1 ] || { echo \"$2\" >&2; exit 255; }; exec sh -c \"$3\"";
        List<String> ssh = List.of("sh", "-c", fake, folder.resolve("attempts").toString(), "" + failures, words);
        return new SshLogins(retryTimeout).run(ssh, script, LONG);
    }

    private int attempts() throws Exception {
        return Files.readAllLines(folder.resolve("attempts")).size();
    }

    @Test
    void aDroppedLoginIsTriedAgain() throws Exception {
        assertThat(run(2, DROPPED, "echo done", LONG)).isEqualTo(new Shell.Result(0, "done"));
        assertThat(attempts()).isEqualTo(3);
    }

    @Test
    void aLoginThatIsAlwaysDroppedIsGivenUpAndNamed() throws Exception {
        Shell.Result result = run(99, DROPPED, "echo done", Duration.ZERO);
        assertThat(result.exitCode()).isEqualTo(SshLogins.FAILED);
        assertThat(result.output()).contains(DROPPED, "dropped 2 times", "MaxStartups");
    }

    @ParameterizedTest
    @ValueSource(strings = {"daq@gate: Permission denied (publickey).", "channel 0: open failed: connect failed"})
    void aRefusalBehindAGatewayIsNotRepeated(String words) throws Exception {
        assertThat(run(1, words + "\n" + DROPPED, "echo done", LONG).output()).startsWith(words);
        assertThat(attempts()).isEqualTo(1);
    }

    @Test
    void aScriptThatHasBegunIsNotRunAgain() throws Exception {
        assertThat(run(0, "", "echo '" + DROPPED + "'; exit 255", LONG)).isEqualTo(new Shell.Result(255, DROPPED));
        assertThat(attempts()).isEqualTo(1);
    }
}
