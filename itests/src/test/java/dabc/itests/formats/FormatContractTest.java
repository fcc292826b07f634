package dabc.itests.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dabc.core.DabcException;
import dabc.core.FileFormat;
import dabc.event.Event;
import dabc.event.EventComposer;
import dabc.event.EventCursor;
import dabc.event.EventFormat;
import dabc.event.EventTree;
import dabc.event.file.EventTools;
import dabc.event.file.FileLayout;
import dabc.event.internal.file.EventFile;
import dabc.event.internal.file.Formats;
import dabc.event.internal.file.Recovery;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.FieldSource;

/** What the event layer expects of every format. The cases are random, from a fixed seed. */
@ParameterizedClass
@FieldSource("dabc.itests.formats.Specimen#ALL")
class FormatContractTest {
    private static final int CASES = 300;
    private static final byte FILLER = 0x55;

    private final Specimen specimen;
    private final EventFormat format;
    private final Random random = new Random(12);

    @TempDir
    Path folder;

    FormatContractTest(Specimen specimen) {
        this.specimen = specimen;
        format = specimen.format();
    }

    @Test
    void itsNamesAndBufferTypeAreItsOwn() {
        assertThat(format.name()).matches("[a-z][a-z0-9]*");
        assertThat(format.fileLayout().name()).matches("[a-z][a-z0-9]*");
        assertThat(format.numberBits()).isBetween(8, 64);
        assertThat(format.bufferType()).isPositive();
        assertThat(Specimen.ALL)
                .map(Specimen::format)
                .filteredOn(other -> other.name().equals(format.name())
                        || other.bufferType() == format.bufferType()
                        || other.fileLayout().name().equals(format.fileLayout().name()))
                .containsExactly(format);
    }

    @Test
    void oneCursorWalksThroughManyBuffersAndChangesNone() {
        EventCursor cursor = format.newCursor();
        for (int i = 0; i < CASES; i++) {
            List<MadeEvent> events = MadeEvent.list(specimen, random.nextInt(8), random);
            ByteBuffer data = amidFiller(MadeEvent.join(events));
            int at = data.position();

            cursor.reset(data);
            for (MadeEvent event : events) {
                assertThat(cursor.next()).isTrue();
                assertThat(cursor.offset()).isEqualTo(at);
                assertThat(cursor.size()).isEqualTo(event.bytes().length);
                assertThat(cursor.number()).isEqualTo(event.number());
                assertThat(cursor.trigger()).isEqualTo(event.trigger());
                assertThat(cursor.role()).isEqualTo(Event.Role.DATA);
                at += cursor.size();
            }

            assertThat(cursor.next() || cursor.next()).isFalse();
            assertThat(cursor.end()).isEqualTo(at);
            assertThat(data).isEqualTo(ByteBuffer.wrap(MadeEvent.join(events)));
            assertThat(data.order()).isEqualTo(ByteOrder.LITTLE_ENDIAN);
        }
    }

    @Test
    void itsCursorKnowsStartAndStop() {
        if (specimen.startTrigger() >= 0) {
            assertThat(at(MadeEvent.of(specimen, 1, specimen.startTrigger(), random))
                            .role())
                    .isEqualTo(Event.Role.START);
        }
        if (specimen.stopTrigger() >= 0) {
            assertThat(at(MadeEvent.of(specimen, 1, specimen.stopTrigger(), random))
                            .role())
                    .isEqualTo(Event.Role.STOP);
        }
    }

    @Test
    void itsCursorRefusesAnEventThatIsCutAnywhere() {
        for (MadeEvent event : MadeEvent.list(specimen, 8, random)) {
            for (int size = 1; size < event.bytes().length; size++) {
                EventCursor cursor = format.newCursor().reset(amidFiller(Arrays.copyOf(event.bytes(), size)));

                assertThatThrownBy(cursor::next).isInstanceOf(DabcException.class);
            }
        }
    }

    @Test
    void itsTreeShowsHeaderAndPayload() {
        for (MadeEvent event : MadeEvent.list(specimen, CASES, random)) {
            assertTreeHolds(at(event), List.of(event));
        }
    }

    @Test
    void itsComposerJoinsFragmentsInExactlyTheRoomThatItNames() {
        EventComposer composer = format.newComposer();
        for (MadeEvent model : MadeEvent.list(specimen, CASES, random)) {
            List<MadeEvent> fragments = Stream.generate(
                            () -> MadeEvent.of(specimen, model.number(), model.trigger(), random))
                    .limit(random.nextInt(1, 6))
                    .toList();

            Event built = compose(composer, fragments.stream().map(this::at).toList());

            assertTreeHolds(built, fragments);
            // A BNET builds from what its senders have built.
            assertTreeHolds(
                    compose(composer, List.of(built, at(model))),
                    Stream.concat(fragments.stream(), Stream.of(model)).toList());
        }
    }

    @Test
    void itsFilesAreRecognizedByNoOtherFormat() throws IOException {
        for (int count = 0; count < 4; count++) {
            byte[] file = write(MadeEvent.list(specimen, count, random), count % 2 == 0);
            ByteBuffer beginning = ByteBuffer.wrap(
                            Arrays.copyOf(file, Math.min(file.length, FileLayout.BEGINNING_BYTES)))
                    .order(ByteOrder.LITTLE_ENDIAN);

            assertThat(Specimen.ALL)
                    .filteredOn(each -> each.format().fileLayout().recognizes(beginning))
                    .containsExactly(specimen);
        }
        for (int size = 0; size <= FileLayout.BEGINNING_BYTES; size++) {
            assertThat(format.fileLayout().recognizes(ByteBuffer.allocate(size).order(ByteOrder.LITTLE_ENDIAN)))
                    .as("%d zeros", size)
                    .isFalse();
        }
    }

    @Test
    void itsFilesReadBackUnderAnySplitOfReadsWhetherClosedOrNot() throws IOException {
        for (int i = 0; i < 40; i++) {
            List<MadeEvent> events = MadeEvent.list(specimen, i, random);
            byte[] file = write(events, i % 2 == 0);

            for (int maxRead : new int[] {1, 7, 500, 1 << 20}) {
                assertThat(Decoded.of(format, file, () -> 1 + random.nextInt(maxRead)))
                        .isEqualTo(new Decoded(ByteBuffer.wrap(MadeEvent.join(events)), "", false));
            }
        }
    }

    @Test
    void damageSparesTheEventsBeforeItAndDoesNotDependOnTheReads() throws IOException {
        List<MadeEvent> events = MadeEvent.list(specimen, 12, random);
        byte[] sound = write(events, true);
        int refused = 0;
        for (int i = 0; i < 3 * CASES; i++) {
            int index = random.nextInt(sound.length);
            byte[] file = sound.clone();
            file[index] ^= (byte) random.nextInt(1, 256);

            Decoded decoded = decode(file);

            assertThat(Decoded.of(format, file, () -> 1 + random.nextInt(60))).isEqualTo(decoded);
            ByteBuffer before = decode(Arrays.copyOf(sound, index)).events();
            assertThat(before.mismatch(decoded.events())).isIn(-1, before.limit());
            for (EventCursor cursor = format.newCursor().reset(decoded.events().order(ByteOrder.LITTLE_ENDIAN));
                    cursor.next(); ) {
                assertThat(format.describe(cursor).note()).doesNotContain("Exception", "out of bounds");
            }
            if (!decoded.damage().isEmpty()) {
                assertThat(decoded.damage()).startsWith("at offset ");
                refused++;
            }
        }
        assertThat(refused).isPositive();
    }

    @Test
    void aFileThatACrashCutIsRecoveredWithAllItsWholeEvents() throws IOException {
        List<MadeEvent> events = MadeEvent.list(specimen, 6, random);
        // With one write for each event, the file of the first n is the beginning of the file of all.
        List<Integer> ends = new ArrayList<>();
        byte[] whole = {};
        for (int count = 0; count <= events.size(); count++) {
            whole = write(events.subList(0, count), 1, false);
            ends.add(whole.length);
        }
        for (int i = 0; i < 60; i++) {
            int near = ends.get(i % ends.size()) + (i < ends.size() ? 0 : random.nextInt(-12, 30));
            int size = Math.max(ends.get(0), Math.min(whole.length, near));
            List<MadeEvent> left = events.subList(
                    0, (int) ends.stream().filter(end -> end <= size).count() - 1);
            Path file = Files.write(folder.resolve("cut" + i), Arrays.copyOf(whole, size));
            Decoded crashed = decode(Files.readAllBytes(file));
            assertThat(crashed.events()).isEqualTo(ByteBuffer.wrap(MadeEvent.join(left)));
            assertThat(crashed.cutShort()).isEqualTo(!crashed.damage().isEmpty());

            Recovery.run(Formats.only(format), file, false);

            assertThat(decode(Files.readAllBytes(file))).isEqualTo(new Decoded(crashed.events(), "", false));
            assertVerifies(file, left.size());
            assertThat(Recovery.run(Formats.only(format), file, false)).contains("nothing to repair");
        }
    }

    @Test
    void aClosedFileVerifiesAndNeedsNoRepair() throws IOException {
        byte[] bytes = write(MadeEvent.list(specimen, 20, random), true);
        Path file = Files.write(folder.resolve("closed"), bytes);

        assertVerifies(file, 20);
        assertThat(Recovery.run(Formats.only(format), file, false)).contains("nothing to repair");
        assertThat(file).hasBinaryContent(bytes);
    }

    /** The bytes lie between position and limit, at any alignment. */
    private ByteBuffer amidFiller(byte[] bytes) {
        int from = random.nextInt(16);
        byte[] all = new byte[from + bytes.length + 16];
        Arrays.fill(all, FILLER);
        return ByteBuffer.wrap(all, from, bytes.length).put(from, bytes).order(ByteOrder.LITTLE_ENDIAN);
    }

    private Event at(MadeEvent event) {
        return first(amidFiller(event.bytes()));
    }

    private Event first(ByteBuffer data) {
        EventCursor cursor = format.newCursor().reset(data);
        assertThat(cursor.next()).isTrue();
        return cursor;
    }

    private Event compose(EventComposer composer, List<Event> fragments) {
        byte[] stale = new byte
                [composer.emptyBytes()
                        + fragments.stream().mapToInt(composer::bytesOf).sum()];
        random.nextBytes(stale);
        ByteBuffer out = amidFiller(stale);
        int start = out.position();

        int at = composer.begin(out, start, fragments.get(0));
        for (Event fragment : fragments) {
            at = composer.add(out, at, fragment);
        }
        composer.end(out, start, at);

        assertThat(at).isEqualTo(start + stale.length);
        assertThat(IntStream.range(0, out.capacity()).filter(index -> index < start || index >= out.limit()))
                .allMatch(index -> out.array()[index] == FILLER, "is left alone");
        assertThat(out.position()).isEqualTo(start);
        Event built = first(out);
        assertThat(built.size()).isEqualTo(stale.length);
        return built;
    }

    private void assertTreeHolds(Event event, List<MadeEvent> parts) {
        EventTree tree = format.describe(event);

        assertThat(tree.title())
                .isEqualTo("event " + Long.toUnsignedString(parts.get(0).number()));
        assertThat(tree.fields())
                .startsWith(
                        new EventTree.Field(
                                "trigger", Integer.toString(parts.get(0).trigger())),
                        new EventTree.Field("bytes", Integer.toString(event.size())));
        assertThat(tree.note()).isEmpty();
        assertThat(tree.children())
                .map(child -> IntStream.range(0, child.words().count())
                        .mapToLong(child.words()::get)
                        .toArray())
                .containsExactlyElementsOf(parts.stream().map(MadeEvent::words).toList());
    }

    private byte[] write(List<MadeEvent> events, boolean close) throws IOException {
        return write(events, random.nextInt(1, 6), close);
    }

    private byte[] write(List<MadeEvent> events, int eventsPerWrite, boolean close) throws IOException {
        Path path = folder.resolve("written");
        EventFile file = EventFile.create(path, format.fileLayout());
        for (int from = 0; from < events.size(); from += eventsPerWrite) {
            List<MadeEvent> batch = events.subList(from, Math.min(events.size(), from + eventsPerWrite));
            file.write(
                    batch.stream().map(event -> amidFiller(event.bytes())).toList(),
                    MadeEvent.join(batch).length,
                    batch.size());
        }
        if (close) {
            file.close();
        } else {
            file.abandon();
        }
        byte[] bytes = Files.readAllBytes(path);
        Files.delete(path);
        return bytes;
    }

    private Decoded decode(byte[] file) {
        return Decoded.of(format, file, () -> file.length);
    }

    private void assertVerifies(Path file, int events) throws IOException {
        List<String> faults = new ArrayList<>();
        FileFormat.Contents contents =
                new EventTools(format).verifier("recover").read(file, Long.MAX_VALUE, faults::add);

        assertThat(faults).isEmpty();
        assertThat(contents.events()).isEqualTo(events);
    }
}
