package dabc.dim.internal.wire;

import static org.assertj.core.api.Assertions.assertThat;

import dabc.dim.internal.net.Hosts;
import dabc.dim.testing.RawPeer;
import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;

class PacketTest {
    private static final int DATA = 0xFEADFEAD;

    @Property(seed = "3", tries = 200)
    void framesSurviveAnySegmentation(
            @ForAll @Size(max = 4) List<@IntRange(max = 9000) Integer> sizes,
            @ForAll @IntRange(min = 1, max = 5000) int step)
            throws ProtocolException {
        List<ByteBuffer> sent = new ArrayList<>();
        List<ByteBuffer> stream = new ArrayList<>();
        for (int size : sizes) {
            byte[] body = new byte[size];
            new Random(size).nextBytes(body);
            sent.add(ByteBuffer.wrap(body));
            stream.add(RawPeer.words(12, 0, Frame.TEST, 12, 0, Frame.TEST_REPLY, 12, size, DATA));
            stream.add(ByteBuffer.wrap(body));
        }
        assertThat(bodies(RawPeer.join(stream.toArray(ByteBuffer[]::new)), step))
                .isEqualTo(sent);
    }

    @Test
    void anAnnouncedLengthAllocatesLittle() throws ProtocolException {
        FrameDecoder decoder = new FrameDecoder(1 << 30);
        assertThat(decoder.next(RawPeer.words(12, 1 << 30, DATA))).isNull();
        assertThat(decoder.heldBytes()).isLessThanOrEqualTo(4096);
    }

    @Property(seed = "4", tries = 2000)
    void aDamagedPacketDecodesOrIsRefused(
            @ForAll @IntRange(max = 5) int kind,
            @ForAll @IntRange(max = 70) int word,
            @ForAll int damage,
            @ForAll @IntRange(max = 400) int length) {
        ServerInfo server = ServerInfo.ours("node", "S", Hosts.LOOPBACK, 5100);
        ByteBuffer data = RawPeer.words(1, 2, 3);
        byte[] frame = List.of(
                        RawPeer.join(new Registration(server, List.of(Entry.of("a", 1, true, "I"))).encode()),
                        RawPeer.join(new Order(1, 1, "text").encode()),
                        RawPeer.join(new Lookup("a", 1).encode()),
                        RawPeer.join(new Location(1, "I", server).encode()),
                        RawPeer.join(Request.command("a", 1, data).encode()),
                        RawPeer.join(new Update(1, Instant.EPOCH, 2, data).encode()))
                .get(kind);
        ByteBuffer body = Frame.rest(ByteBuffer.wrap(frame).position(Frame.HEADER_BYTES));
        body.putInt(word % (body.limit() / 4) * 4, damage);
        body.limit(length % 2 == 0 ? body.limit() : Math.min(length, body.limit()));
        try {
            assertThat(decode(kind, body)).isNotNull();
        } catch (ProtocolException e) {
            assertThat(e).hasMessageMatching("(?s)(garbled|neither).*");
        }
    }

    @Test
    void readsThePlainAndOldStampedAnswersOfOldServers() throws ProtocolException {
        Update plain = Update.decode(RawPeer.words(36, 1, 1, 2, 3, 4, 5, 6, 7), true);
        assertThat(plain.time()).isNull();
        assertThat(plain.data().remaining()).isEqualTo(28);
        Update old = Update.decode(RawPeer.words(36, 1, 0xC0DE0000 + 250, 100, 99, 0, 0, 0, 7), true);
        assertThat(old).isEqualTo(new Update(1, Instant.ofEpochMilli(100_250), 0, RawPeer.words(7)));
    }

    static List<ByteBuffer> bodies(byte[] stream, int step) throws ProtocolException {
        FrameDecoder decoder = new FrameDecoder(1 << 20);
        List<ByteBuffer> bodies = new ArrayList<>();
        for (int at = 0; at < stream.length; at += step) {
            ByteBuffer segment = ByteBuffer.wrap(stream, at, Math.min(step, stream.length - at));
            for (ByteBuffer body = decoder.next(segment); body != null; body = decoder.next(segment)) {
                bodies.add(body);
            }
        }
        assertThat(decoder.isInsideFrame()).isFalse();
        return bodies;
    }

    private static Object decode(int kind, ByteBuffer body) throws ProtocolException {
        return switch (kind) {
            case 0 -> Registration.decode(body);
            case 1 -> Order.decode(body);
            case 2 -> Lookup.decode(body);
            case 3 -> Location.decode(body);
            case 4 -> Request.decode(body);
            default -> Update.decode(body, true);
        };
    }
}
