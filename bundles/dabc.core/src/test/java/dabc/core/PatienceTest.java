package dabc.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PatienceTest {
    @ParameterizedTest
    @CsvSource({",1", "'',1", "' 12 ',12", "999,999"})
    void theFactorIsOneUnlessItIsSet(String text, int factor) {
        assertThat(Patience.parse(text)).isEqualTo(factor);
    }

    @ParameterizedTest
    @ValueSource(strings = {"0", "-1", "1000", "2.5", "much"})
    void anythingElseIsNamed(String text) {
        assertThatThrownBy(() -> Patience.parse(text)).hasMessageContaining("DABC_PATIENCE is \"" + text + "\"");
    }
}
