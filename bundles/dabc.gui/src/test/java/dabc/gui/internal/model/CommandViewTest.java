package dabc.gui.internal.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class CommandViewTest {
    private static final Name NAME = Name.of("DABC/X/Open/MbsTransport").orElseThrow();
    private static final String DESCRIPTOR = """
            <command name="Open">
              <argument name="File" type="C" value="run" required="req"/>
              <argument name="Size" type="I" value="" required="opt"/>
              <argument name="Auto" type="B" value="" required="opt"/>
            </command>""";

    private final CommandView view = CommandView.of(NAME, DESCRIPTOR, false);

    @Test
    void argumentsGoAsThe2009GuiSendsThemAndAllQuotedToA2009Node() {
        Map<String, String> given = Map.of("File", "a b", "Size", "12", "Auto", "true");

        assertThat(view.fields(given, false)).isEqualTo("File=\"a b\" Size=12 Auto ");
        assertThat(view.fields(given, true)).isEqualTo("File=\"a b\" Size=\"12\" Auto=\"true\" ");
    }

    @Test
    void aValueCannotBecomeAnotherArgument() {
        assertThatThrownBy(() -> view.fields(Map.of("File", "a\" Size=\"1"), false))
                .hasMessageContaining("without quotes");
        assertThatThrownBy(() -> view.fields(Map.of("File", "a", "Size", "1 Auto"), false))
                .hasMessage("Size must be a whole number");
        assertThatThrownBy(() -> view.fields(Map.of("File", "a", "Sise", "1"), false))
                .hasMessageContaining("no argument Sise");
        assertThatThrownBy(() -> view.fields(Map.of(), false)).hasMessageContaining("needs the argument File");
    }

    @Property(tries = 300, seed = "1")
    void aDescriptorThatIsCutShortLeavesOneFreeText(@ForAll int cut) {
        String damaged = DESCRIPTOR.substring(0, Math.floorMod(cut, DESCRIPTOR.length()));

        assertThat(CommandView.of(NAME, damaged, false).fields(Map.of("Text", "as typed"), false))
                .isEqualTo("as typed");
    }
}
