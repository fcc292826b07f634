package dabc.gui.internal.access;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class UsersTest {
    /** From {@code openssl passwd -6 -salt beamtime secret}. */
    private static final String HASH =
            "$6$beamtime$q8i7PooRIEXlLDBX.VE2yjHH37d6PuZaXz9znj8thNiiDs.DkBnyLN5U.vwoNros0hkteHX3VSrgXvK2Jf1VO/";

    @TempDir
    Path folder;

    private Users read(String text, Charset charset, String permissions) throws IOException {
        Path file = Files.writeString(folder.resolve("users"), text, charset);
        Files.setPosixFilePermissions(file, PosixFilePermissions.fromString(permissions));
        return Users.read(file);
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16", "ISO-8859-1"})
    void aFileIsReadAsPeopleSaveIt(String charset) throws IOException {
        Users users = read(
                "# crew\r\n\r\n shift\toperator  " + HASH + " \r\nguest observer grüß dich\r\n",
                Charset.forName(charset),
                "rw-------");

        assertThat(users.check("shift", "secret")).contains(new User("shift", true));
        assertThat(users.check("guest", "grüß dich")).contains(new User("guest", false));
        assertThat(users.check("shift", HASH)).isEmpty();
        assertThat(users.check("guest", "secret")).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "shift operator | :1: it is not NAME ROLE PASSWORD",
                "shift admin x | :1: the role is operator or observer",
                "shift operator plain | :1: others can read this password",
                "shift operator $6$cut$short | :1: this is no whole hash",
                "'# nobody' | lists no user"
            })
    void aBadLineIsNamed(String line, String message) {
        assertThatThrownBy(() -> read(line, StandardCharsets.UTF_8, "rw-r--r--"))
                .hasMessageContaining(message);
    }
}
