package dabc.roc;

import dabc.core.testing.Payload;
import dabc.mbs.EventView;
import dabc.mbs.SubeventView;
import dabc.roc.internal.format.Messages;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Events as the tests write and read them. */
public final class Events {
    public record Subevent(int procId, int roc, List<Long> messages) {}

    public record Event(long number, List<Subevent> subevents) {}

    private Events() {}

    public static byte[] bytesOf(List<Long> messages) {
        ByteBuffer data = ByteBuffer.allocate(messages.size() * Messages.BYTES);
        for (int i = 0; i < messages.size(); i++) {
            Messages.write(data, i * Messages.BYTES, messages.get(i));
        }
        return data.array();
    }

    public static List<Long> messagesIn(ByteBuffer data, int from, int bytes) {
        return IntStream.range(0, bytes / Messages.BYTES)
                .mapToObj(i -> Messages.read(data, from + i * Messages.BYTES))
                .toList();
    }

    public static List<Event> read(List<Payload> buffers) {
        return buffers.stream().flatMap(buffer -> read(buffer.data()).stream()).toList();
    }

    public static List<Event> read(ByteBuffer data) {
        List<Event> events = new ArrayList<>();
        for (EventView event = new EventView().reset(data); event.next(); ) {
            List<Subevent> subevents = new ArrayList<>();
            for (SubeventView each = new SubeventView().reset(event); each.next(); ) {
                subevents.add(new Subevent(
                        each.procId(), each.subcrate(), messagesIn(data, each.payloadOffset(), each.payloadSize())));
            }
            events.add(new Event(event.number(), subevents));
        }
        return events;
    }

    public static Payload payloadOf(Event event) {
        int bytes = event.subevents().stream()
                .mapToInt(each -> 12 + each.messages().size() * Messages.BYTES)
                .sum();
        ByteBuffer data = ByteBuffer.allocate(16 + bytes).order(ByteOrder.LITTLE_ENDIAN);
        data.putInt(4 + bytes / 2).putInt(0x1000A).putInt(1 << 16).putInt((int) event.number());
        for (Subevent each : event.subevents()) {
            byte[] payload = bytesOf(each.messages());
            data.putInt(2 + payload.length / 2).putInt(0x1000A).putInt(each.procId() | each.roc() << 16);
            data.put(payload);
        }
        return new Payload(103, 1, data.array());
    }

    /** One board's messages from its first sync to its last, as it sent them. */
    public static List<Long> streamOf(List<Event> events, int roc) {
        List<Long> all = new ArrayList<>();
        events.stream()
                .flatMap(event -> event.subevents().stream())
                .filter(subevent -> subevent.roc() == roc)
                .map(Subevent::messages)
                .forEach(slice -> all.addAll(slice.subList(all.isEmpty() ? 1 : 2, slice.size())));
        return all;
    }
}
