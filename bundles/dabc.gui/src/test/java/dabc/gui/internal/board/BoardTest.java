package dabc.gui.internal.board;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BoardTest {
    private final Board board = new Board();

    @Test
    void aReaderGetsOnlyTheLastOfWhatHasChanged() {
        board.put(Topic.SERVERS, "a", "first");
        board.put(Topic.SERVERS, "b", "kept");
        board.put(Topic.SERVERS, "c", "going");
        Board.Changes all = board.since(0);

        board.put(Topic.SERVERS, "a", "second");
        board.replace(Topic.SERVERS, Map.of("a", "third", "b", "kept"));
        Board.Changes changes = board.since(all.version());

        assertThat(all.whole()).isTrue();
        assertThat(changes.whole()).isFalse();
        assertThat(changes.json()).isEqualTo("{\"servers\":{\"a\":\"third\",\"c\":null}}");
        assertThat(board.since(changes.version()).json()).isEqualTo("{}");
    }

    @Test
    void aReaderThatMayHaveMissedARemovalStartsAnew() {
        Journal journal = new Journal(board, line -> {});
        long old = board.since(0).version();

        IntStream.rangeClosed(1, 25_000)
                .forEach(number -> journal.add(System.Logger.Level.INFO, "n", "line " + number));

        assertThat(board.since(old).whole()).isTrue();
        assertThat(board.items(Topic.LOG, Journal.Line.class))
                .hasSize(2000)
                .last()
                .extracting(Journal.Line::text)
                .isEqualTo("line 25000");
    }

    @Test
    void aRecordedLineCannotForgeAnother() {
        List<String> recorded = new ArrayList<>();

        new Journal(board, recorded::add).note(System.Logger.Level.INFO, "one\nroot: two\u001b[2J");

        assertThat(recorded).singleElement().asString().endsWith(" one root: two [2J");
    }
}
