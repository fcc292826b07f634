package dabc.verbs.internal.queue;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** With made-up adapters, since soft-RoCE always takes 32 elements. */
class ElementLimitTest {
    private static ElementLimit.PairMaker taking(int elements) {
        return (send, receive) -> {
            if (Math.max(send, receive) > elements) {
                throw new IOException("Invalid argument");
            }
        };
    }

    @ParameterizedTest
    @CsvSource({"32, 32, 16", "13, 13, 13", "3, 3, 3", "2, 2, 2", "30, 6, 4", "3, 2, 2"})
    void aSendHasAsManyElementsAsTheAdapterTakes(int stated, int taken, int expected) throws IOException {
        assertThat(new ElementLimit(stated).createPair(2, taking(taken))).isEqualTo(expected);
    }

    @Test
    void tooFewAreNamedAndAnotherRefusalIsPassedOn() {
        assertThatThrownBy(() -> new ElementLimit(2).createPair(3, taking(2)))
                .hasMessageContaining("takes 2 scatter-gather elements in a request, but 3 are needed");
        assertThatThrownBy(() -> new ElementLimit(32).createPair(2, taking(0))).hasMessage("Invalid argument");
    }
}
