package dabc.verbs.internal.rc;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;

class WordCreditsTest {
    private record Message(int limit, boolean withData) {}

    /** An end that sends as the wire does. */
    private static final class End {
        final WordCredits credits = new WordCredits();
        final Queue<Message> arriving = new ArrayDeque<>();
        End peer;
        boolean owesWord = true;
        boolean opened;

        End() {
            for (int i = 0; i < WordCredits.SPARE_BUFFERS; i++) {
                credits.posted();
            }
        }

        void send(boolean withData) {
            owesWord = false;
            peer.arriving.add(new Message(credits.announce(withData), withData));
            long words = peer.arriving.stream().filter(each -> !each.withData).count();
            assertThat(words).isLessThanOrEqualTo(WordCredits.SPARE_BUFFERS + (peer.opened ? 0 : 1));
        }

        void speak() {
            if ((owesWord || credits.areDue()) && credits.maySend()) {
                send(false);
            }
        }

        void receive() {
            Message message = arriving.poll();
            if (message != null) {
                assertThat(credits.take(message.limit, message.withData)).isTrue();
                if (opened && !message.withData) {
                    credits.posted();
                }
                opened = true;
            }
            speak();
        }
    }

    @Property(seed = "8", tries = 300)
    void everyWordFindsAReceiveGetsOutInTheEndAndThenAllFallsSilent(
            @ForAll @Size(max = 300) List<@IntRange(max = 5) Integer> steps) {
        End[] ends = {new End(), new End()};
        ends[0].peer = ends[1];
        ends[1].peer = ends[0];
        ends[0].speak();
        ends[1].speak();
        for (int step : steps) {
            End end = ends[step % 2];
            switch (step / 2) {
                case 0 -> end.receive();
                case 1 -> end.send(true);
                default -> {
                    end.owesWord = true;
                    end.speak();
                }
            }
        }
        for (int turn = 0; turn < 2 * steps.size() + 40; turn++) {
            ends[turn % 2].receive();
        }
        for (End end : ends) {
            assertThat(end.arriving).isEmpty();
            assertThat(end.owesWord).isFalse();
        }
    }

    @Test
    void aWordBeyondTheCreditsIsNoticed() {
        WordCredits credits = new WordCredits();
        assertThat(credits.take(5, false)).isTrue();
        assertThat(credits.take(5, false)).isFalse();
    }
}
