package dabc.verbs.internal.ud;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.UnknownHostException;
import java.util.HexFormat;
import java.util.Locale;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.Size;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GroupTest {
    @Test
    void anIpGroupIsJoinedAsItIsAndThePortGoesIntoTheTag() throws UnknownHostException {
        Group group = Group.parse("224.0.0.15", 7234).orElseThrow();
        assertThat(group.address().getHostAddress()).isEqualTo("224.0.0.15");
        assertThat(group.tag())
                .isNotEqualTo(Group.parse("224.0.0.15", 7235).orElseThrow().tag());
    }

    @Property(seed = "8", tries = 200)
    void sixteenBytesInEitherCaseGiveOneLocalGroup(@ForAll @Size(15) byte[] rest) throws UnknownHostException {
        String text = "ff:" + HexFormat.ofDelimiter(":").formatHex(rest);
        Group group = Group.parse(text, 1).orElseThrow();
        assertThat(group.address().isMCOrgLocal()).isTrue();
        assertThat(Group.parse(text.toUpperCase(Locale.ROOT), 1)).contains(group);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "127.0.0.1",
                "239.1.1",
                "239.1.1.256",
                "495.1.1.1",
                "localhost",
                "FF:12:A0",
                "FE:12:A0:1C:FE:80:00:00:00:00:00:00:33:44:55:66",
                "FF:12:A0:1C:FE:80:00:00:00:00:00:00:33:44:55:66:77"
            })
    void anythingElseIsNoGroup(String text) throws UnknownHostException {
        assertThat(Group.parse(text, 1)).isEmpty();
    }

    @Property(seed = "8", tries = 500)
    void noTextGivesAnAddressThatIsNoGroup(
            @ForAll @Chars({'2', '3', '9', '.', 'F', ':'}) @StringLength(max = 12) String text)
            throws UnknownHostException {
        assertThat(Group.parse(text, 1).stream())
                .allMatch(group -> group.address().isMulticastAddress());
    }
}
