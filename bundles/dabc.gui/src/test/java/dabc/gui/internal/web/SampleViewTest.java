package dabc.gui.internal.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dabc.core.Sample;
import dabc.gui.internal.board.Json;
import dabc.mbs.Mbs;
import dabc.mbs.internal.format.MbsFormat;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import org.junit.jupiter.api.Test;

class SampleViewTest {
    /** Event 7 of trigger 2, whose payload bytes count from 0. */
    private static ByteBuffer event(int subevents, int payloadBytes) {
        ByteBuffer data =
                ByteBuffer.allocate(16 + subevents * (12 + payloadBytes)).order(ByteOrder.LITTLE_ENDIAN);
        data.putInt(data.capacity() / 2 - 4)
                .putInt(Mbs.TYPE_10_1)
                .putInt(2 << 16)
                .putInt(7);
        while (data.hasRemaining()) {
            data.putInt(payloadBytes / 2 + 2).putInt(Mbs.TYPE_10_1).putInt(0x0903_0005);
            for (int i = 0; i < payloadBytes; i++) {
                data.put((byte) i);
            }
        }
        return data.flip();
    }

    private static JsonNode view(int type, int size, ByteBuffer data) throws Exception {
        SampleView view = SampleView.of(new Sample(type, 1, size, data), List.of(new MbsFormat()));
        return Json.MAPPER.readTree(Json.MAPPER.writeValueAsString(view));
    }

    @Test
    void anMbsEventHasItsOwnFieldsBesideTheTree() throws Exception {
        assertThat(view(Mbs.BUFFER_TYPE, 34, event(1, 6))).isEqualTo(Json.MAPPER.readTree("""
                {"type": 103, "events": 1, "size": 34, "format": "mbs", "words": [], "note": "",
                 "event": {"number": 7, "trigger": 2, "size": 34, "subevents": [{"procId": 5, "subcrate": 3,
                   "control": 9, "type": 10, "subtype": 1, "size": 6, "words": ["03020100"], "lines": []}]},
                 "tree": {"title": "event 7", "words": [], "wordCount": 0, "lines": [], "note": "",
                   "fields": [{"name": "trigger", "value": "2"}, {"name": "bytes", "value": "34"}],
                   "children": [{"title": "subevent", "words": ["03020100", "0504"], "wordCount": 2,
                     "fields": [{"name": "procid", "value": "5"}, {"name": "subcrate", "value": "3"},
                       {"name": "control", "value": "9"}, {"name": "type", "value": "10/1"},
                       {"name": "bytes", "value": "6"}],
                     "lines": [], "children": [], "note": ""}]}}"""));
    }

    @Test
    void aLargeEventIsShownInPart() throws Exception {
        ByteBuffer data = event(201, 1200);

        JsonNode view = view(Mbs.BUFFER_TYPE, data.limit(), data);

        assertThat(view.at("/tree/children")).hasSize(200);
        assertThat(view.at("/event/subevents")).hasSize(200);
        assertThat(view.at("/tree/children/0/words")).hasSize(256);
        assertThat(view.at("/tree/children/0/wordCount").asInt()).isEqualTo(300);
        assertThat(view.at("/tree/note").asText()).isEqualTo("only the first 200 parts are shown");
        assertThat(view.get("note").asText()).isEqualTo("Only the first 200 subevents are shown");
    }

    @Test
    void aDamagedSubeventEndsTheTreeWithANote() throws Exception {
        JsonNode view = view(Mbs.BUFFER_TYPE, 48, event(2, 4).putInt(32, 1000));

        assertThat(view.at("/tree/children")).hasSize(1);
        assertThat(view.at("/tree/note").asText()).contains("a subevent claims 2008 bytes");
        assertThat(view.has("event")).isFalse();
        assertThat(view.get("words")).hasSize(12);
        assertThat(view.get("note").asText()).contains("a subevent claims 2008 bytes");
    }

    @Test
    void anUnknownTypeAndACutEventAreShownAsWords() throws Exception {
        JsonNode unknown = view(77, 32, event(1, 4));
        JsonNode cut = view(Mbs.BUFFER_TYPE, 32, event(1, 4).limit(20));

        assertThat(unknown.has("tree") || unknown.has("format") || cut.has("tree"))
                .isFalse();
        assertThat(unknown.get("words")).hasSize(8);
        assertThat(cut.get("words")).hasSize(5);
        assertThat(cut.get("note").asText()).isEqualTo("The first event is longer than a sample");
    }
}
