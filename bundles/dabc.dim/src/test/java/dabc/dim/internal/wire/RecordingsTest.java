package dabc.dim.internal.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dabc.dim.internal.net.Hosts;
import dabc.dim.testing.RawPeer;
import java.io.IOException;
import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Decodes recorded conversations of the C library, and compares them with their transcripts and our own encoding. */
class RecordingsTest {
    private static final Path RECORDINGS = Path.of(System.getProperty("dabc.root") + "/../shared/samples/dim");
    private static final byte UNUSED = (byte) 0xAA;

    /** The start of the transcript's line for a packet, and the packet encoded again if it has one encoding. */
    private record Decoded(String summary, ByteBuffer... again) {}

    @ParameterizedTest
    @ValueSource(strings = {"v20r30", "v18r0", "dabc-2009"})
    void everyFrameDecodes(String folder) throws IOException {
        assumeTrue(Files.isDirectory(RECORDINGS), "no recordings at " + RECORDINGS);
        Map<String, String> transcript = transcript(RECORDINGS.resolve(folder).resolve("transcript.txt"));
        try (Stream<Path> files = Files.list(RECORDINGS.resolve(folder))) {
            for (Path file :
                    files.filter(path -> path.toString().endsWith(".bin")).toList()) {
                check(file, transcript);
            }
        }
        assertThat(transcript)
                .as("frames of the transcript that were not found")
                .isEmpty();
    }

    private static Map<String, String> transcript(Path file) throws IOException {
        Map<String, String> lines = new HashMap<>();
        Matcher frame = Pattern.compile("(\\S+\\.bin @\\d+) len=\\d+\\n +(.*)").matcher(Files.readString(file));
        while (frame.find()) {
            lines.put(frame.group(1), frame.group(2));
        }
        assertThat(lines).hasSizeGreaterThan(50);
        return lines;
    }

    private static void check(Path file, Map<String, String> transcript) throws IOException {
        byte[] stream = Files.readAllBytes(file);
        int offset = 0;
        for (ByteBuffer body : PacketTest.bodies(stream, 1000)) {
            String place = file.getFileName() + " @" + offset;
            byte[] recorded = Arrays.copyOfRange(stream, offset, offset + Frame.HEADER_BYTES + body.remaining());
            offset += recorded.length;
            Decoded decoded = decode(file.getFileName().toString(), body);
            String line = transcript.remove(place);
            if (line != null) {
                assertThat(line.replaceFirst(" \\([^ ]*\\)", "")).as(place).startsWith(decoded.summary);
            }
            if (decoded.again.length > 0) {
                byte[] ours = RawPeer.join(decoded.again);
                for (int i = 0; i < Math.min(ours.length, recorded.length); i++) {
                    recorded[i] = recorded[i] == UNUSED && ours[i] == 0 ? 0 : recorded[i];
                }
                assertThat(ours).as(place).isEqualTo(recorded);
            }
        }
    }

    private static Decoded decode(String file, ByteBuffer body) throws ProtocolException {
        Greeting greeting = Greeting.decode(body);
        if (greeting != null) {
            return new Decoded("OPEN node=" + greeting.node() + " task=" + greeting.task(), greeting.encode());
        }
        if (file.matches("(register|same-).*-to-dns.bin")) {
            Registration packet = Registration.decode(body);
            String summary = "REGISTER " + describe(packet.server()) + " format=0x21 n="
                    + packet.entries().size();
            return new Decoded(summary, packet.encode());
        }
        if (file.startsWith("same-")) {
            Order order = Order.decode(body);
            String summary =
                    "ORDER size=8 type=0x%04x%04x text='%s'".formatted(order.argument(), order.code(), order.text());
            return new Decoded(summary, order.encode());
        }
        if (file.startsWith("lookup.client")) {
            Lookup lookup = Lookup.decode(body);
            return new Decoded("LOOKUP name=%s id=0x%08x".formatted(lookup.name(), lookup.word()), lookup.encode());
        }
        if (file.startsWith("lookup.dns")) {
            Location location = Location.decode(body);
            String start = "LOCATION id=0x%08x ".formatted(location.id());
            return location.isKnown()
                    ? new Decoded(
                            start + "format=" + location.format() + " " + describe(location.server()),
                            location.encode())
                    : new Decoded(start + "unknown");
        }
        return file.matches("(orders|replies).*|.*\\.(client|gui)-to-.*") ? request(body) : update(body);
    }

    private static Decoded request(ByteBuffer body) throws ProtocolException {
        Request request = Request.decode(body);
        String summary = "REQUEST name=%s id=0x%08x kind=0x%x".formatted(request.name(), request.id(), request.word());
        return new Decoded(summary, request.encode());
    }

    private static Decoded update(ByteBuffer body) throws ProtocolException {
        Update update = Update.decode(body, true);
        Instant time = update.time();
        String summary = time == null
                ? "%s id=0x%08x".formatted(update.isRemoval() ? "REMOVED" : "UPDATE", update.word())
                : "UPDATE stamped id=0x%08x millis=0x%08x seconds=%d quality=0x%08x"
                        .formatted(update.id(), time.getNano() / 1_000_000, time.getEpochSecond(), update.quality());
        return new Decoded(summary, update.encode());
    }

    private static String describe(ServerInfo server) {
        String address = Hosts.address(server.address()).getHostAddress();
        return "node=%s task=%s addr=%s pid=%d port=%d protocol=1"
                .formatted(server.node(), server.name(), address, server.pid(), server.port());
    }
}
