package dabc.core;

import static org.assertj.core.api.Assertions.assertThat;

import dabc.core.Counter.Kind;
import dabc.core.control.State;
import dabc.core.control.Transition;
import dabc.core.internal.assembly.Catalog;
import dabc.core.internal.balance.Audit;
import dabc.core.internal.balance.FileRequirement;
import dabc.core.internal.balance.LinkCounters;
import dabc.core.internal.builtin.NullTransport;
import dabc.core.internal.builtin.SplitterModule;
import dabc.core.internal.flow.Traffic;
import dabc.core.internal.node.LocalNode;
import dabc.core.internal.runs.RunsCommand;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;

/** Parts with right and wrong accounts, and what {@code dabc runs show} says of their runs. */
class BalanceTest {
    private final Rig rig = new Rig();
    private final Feeder feeder = new Feeder();
    private final AtomicReference<Assembly> assembly = new AtomicReference<>();

    @TempDir
    Path folder;

    /** Sends as many events as it is told to. */
    private static final class Feeder extends AsyncModule {
        final Counter made = counter("Made", Kind.TAKEN, "events", "");
        final OutputPort out = output("Output");
        final Pool pool = pool("Pool", Rig.SIZE);
        volatile long wanted;

        @Override
        public void process() {
            for (Buffer buffer; made.get() < wanted && out.canSend() && (buffer = pool.take()) != null; ) {
                out.send(Rig.numbered(buffer, made.get()));
                made.increment();
            }
        }

        void feed(long more) {
            wanted += more;
            wakeUp();
        }
    }

    /** Passes all events on, but for the one with the number 7. */
    private static class Odd extends AsyncModule {
        final InputPort in = input("Input");
        final OutputPort out = output("Output");
        final BiConsumer<Odd, Buffer> seventh;

        Odd(BiConsumer<Odd, Buffer> seventh) {
            this.seventh = seventh;
        }

        static Odd counting(String name, Kind kind, long count) {
            Counter counter = new Counter(name, kind, "events", "its meaning");
            Odd odd = new Odd((self, buffer) -> {
                counter.add(count);
                buffer.release();
            });
            odd.publish(counter);
            return odd;
        }

        Odd withAccount() {
            declareAccount();
            return this;
        }

        @Override
        public void process() {
            while (out.canSend() && in.canReceive()) {
                Buffer buffer = in.receive();
                if (buffer.data().getLong(0) == 7) {
                    seventh.accept(this, buffer);
                } else {
                    out.send(buffer);
                }
            }
        }
    }

    /** Writes one byte for each event. */
    private static final class Writer extends Transport {
        final InputPort in = fromModule();
        final Path path;
        volatile @Nullable DataFile entry;
        volatile long events;

        Writer(Path path) {
            this.path = path;
        }

        @Override
        public void open() throws IOException {
            declareAccount();
            entry = dataFile(Files.createFile(path), "test");
        }

        @Override
        public void process() throws IOException {
            while (in.canReceive()) {
                in.receive().release();
                Files.write(path, new byte[1], StandardOpenOption.APPEND);
                entry.update(events + 1, events + 1, 0, events, 0, 0);
                events++;
            }
        }

        @Override
        public void close() {
            entry.closed();
        }
    }

    @BeforeEach
    void recordInTheFolder() throws InterruptedException {
        rig.node.set("rundir", folder.toString());
    }

    @AfterEach
    void close() {
        rig.close();
    }

    private Writer start(ProcessingModule module, String filePort) throws InterruptedException {
        Writer writer = new Writer(folder.resolve("first"));
        rig.node.configure(made -> {
            assembly.set(made);
            made.addModule(module, "M", Values.NONE);
            made.addModule(feeder, "Source", Values.NONE);
            made.connect("Source/Output", "M/Input");
            made.attach("M/" + filePort, writer, Values.NONE);
        });
        rig.node.perform(Transition.ENABLE, Transition.START);
        return writer;
    }

    /** Returns when the module has dealt with them. */
    private void feed(long events) throws InterruptedException {
        feeder.feed(events);
        Rig.until(() -> Long.parseLong(rig.read("M/Input/EventsReceived")) == feeder.wanted);
        rig.node.perform(Transition.STOP, Transition.START);
    }

    private List<String> haltAndShow() throws InterruptedException {
        rig.node.perform(Transition.HALT);
        assertThat(rig.node.state()).isEqualTo(State.HALTED);
        PrintStream console = System.out;
        ByteArrayOutputStream text = new ByteArrayOutputStream();
        try {
            System.setOut(new PrintStream(text, true, StandardCharsets.UTF_8));
            new CommandLine(new RunsCommand.ShowRun()).execute(folder.toString());
        } finally {
            System.setOut(console);
        }
        return text.toString(StandardCharsets.UTF_8)
                .replace(folder + "/", "")
                .lines()
                .toList();
    }

    private static List<String> verdictOf(List<String> shown) {
        return shown.stream()
                .takeWhile(line -> !line.startsWith("Started"))
                .map(String::strip)
                .toList();
    }

    @Test
    void aPartThatDropsOneEventWithoutCountingItIsNamed() throws Exception {
        start(new Odd((self, buffer) -> buffer.release()).withAccount(), "Output");
        feed(100);

        assertThat(haltAndShow())
                .startsWith("Run 1 is incomplete:", "  M does not balance: 1 of its 100 events cannot be accounted for")
                .containsSequence(
                        "Balance of events  Received  Read  |  Passed on  Written  Unexplained",
                        "  Source                  -   100  |        100        -            -",
                        "  M                     100     -  |         99        -            1",
                        "  M/Output               99     -  |          -       99            -");
        assertThat(rig.node.problem()).startsWith("M does not balance");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "Cut|LEFT_OUT|1|",
                "EventsDropped|LEFT_OUT|1|",
                "Cut|LEFT_OUT|2|M does not balance: 1 more events went out than the 10 that came in",
                "Cut|LOST|1|M/Cut is 1: its meaning",
                "Cut|HELD|1|M still held 1 events at the end",
                "Cut|FAULT|1|M/Cut is 1: its meaning",
                "Cut|PLAIN|1|",
                "EventsDropped|PLAIN|1|M/EventsDropped is 1: its meaning"
            })
    void theKindOfACounterDecidesAndElseItsName(String name, Kind kind, long count, @Nullable String reason)
            throws Exception {
        start(Odd.counting(name, kind, count), "Output");
        feed(10);

        List<String> shown = haltAndShow();
        assertThat(verdictOf(shown))
                .isEqualTo(reason == null ? List.of("Run 1 is complete") : List.of("Run 1 is incomplete:", reason));
        assertThat(shown.contains("Unchecked: M")).isEqualTo(kind == Kind.PLAIN || kind == Kind.FAULT);
    }

    @Test
    void aCountOfWhatWasPassedOnIsComparedWithThePorts() throws Exception {
        Counter passed = new Counter("Passed", Kind.PASSED, "events", "");
        passed.add(11);
        Odd module = new Odd((self, buffer) -> self.out.send(buffer));
        module.publish(passed);
        start(module, "Output");
        feed(10);

        assertThat(verdictOf(haltAndShow()))
                .endsWith("M does not balance: it counts 11 events as passed on, and its outputs count 10");
    }

    @Test
    void otherUnitsHaveASumOfTheirOwnAndNotesAreNoLoss() throws Exception {
        Odd module = new Odd((self, buffer) -> self.out.send(buffer));
        module.publish(new Counter("HitsIn", Kind.TAKEN, "hits", "")).add(50);
        module.publish(new Counter("HitsOut", Kind.PASSED, "hits", "")).add(47);
        module.publish(new Counter("Early", Kind.NOTED, "events", "Before the others began"))
                .add(4);
        start(module, "Output");
        feed(10);

        List<String> shown = haltAndShow();
        assertThat(verdictOf(shown))
                .containsExactly(
                        "Run 1 is incomplete:", "M does not balance: 3 of its 50 hits cannot be accounted for");
        assertThat(shown).contains("No loss: M/Early is 4: Before the others began");
    }

    /** No part can make a queue lose a buffer, so its counters are set by hand. */
    @ParameterizedTest
    @CsvSource({"9, 1 of its 10 events", "10, 1 of its 5 buffers"})
    void aQueueWhoseEndsDifferIsNamed(long eventsReceived, String difference) {
        LinkCounters link = new LinkCounters("M/Input", new Traffic("", ""), new Traffic("", ""), new Traffic("", ""));
        link.sent().events.add(10);
        link.sent().buffers.add(5);
        link.received().events.add(eventsReceived);
        link.received().buffers.add(4);

        assertThat(new Audit(List.of(), List.of(link), new FileRequirement(), true).problems())
                .containsExactly("Queue at M/Input does not balance: " + difference + " cannot be accounted for");
    }

    @Test
    void bothEndsOfARouteMustAgreeUnlessItMayDiffer() throws Exception {
        Odd module = new Odd((self, buffer) -> self.out.send(buffer));
        Counter none = new Counter("None", "events", "");
        module.declareAccount()
                .sends("from a to b", feeder.made)
                .receives("from a to b", none)
                .mayDiffer("from a to b", none)
                .sends("from a to c", feeder.made)
                .receives("from a to c", none)
                .mayDiffer("from a to c", feeder.made)
                .sends("to a node with its own record", feeder.made);
        start(module, "Output");
        feed(10);

        assertThat(verdictOf(haltAndShow()))
                .containsExactly(
                        "Run 1 is incomplete:",
                        "The way from a to b does not balance: 10 events are unaccounted for (10 sent, 0 received)");
    }

    @Test
    void aReplacedModuleKeepsWhatItsEarlierVersionCounted() throws Exception {
        start(Odd.counting("Cut", Kind.LEFT_OUT, 1), "Output");
        feed(10);
        LocalNode node = (LocalNode) rig.node;
        node.setUpkeep(parts -> {
            node.setUpkeep(done -> {});
            parts.replace(parts.uses().get(0), () -> Catalog.Lease.of(Odd.counting("Renamed", Kind.LEFT_OUT, 1)));
        });
        node.requestUpkeep();
        Rig.until(() -> node.parameter("M/Renamed").isPresent());
        feed(10);

        assertThat(haltAndShow())
                .startsWith("Run 1 is complete")
                .contains("  M                      20     -  |         19        -         1");
    }

    @Test
    void eventsWithoutAFileAreNotRecordedOnRequestAndElseLost() throws Exception {
        start(new SplitterModule(), "Output0");
        assembly.get().attach("M/Output1", new NullTransport(), Values.NONE);
        feed(10);
        assembly.get().detach("M/Output0");
        feed(20);
        assembly.get().requireFile(true);
        feed(5);
        assembly.get().requireFile(false);
        feed(1);
        assembly.get().attach("M/Output0", new Writer(folder.resolve("second")), Values.NONE);
        feed(30);

        assertThat(haltAndShow())
                .startsWith("Run 1 is incomplete:", "  5 events are lost at M, because no file was open")
                .containsSequence(
                        "Balance of events  Received  Read  Copied  |  Passed on  Written  Left out  Not recorded  Lost",
                        "  Source                  -    66       -  |         66        -         -             -     -",
                        "  M                      66     -      66  |        106        -         -            21     5",
                        "  M/Output0              40     -       -  |          -       40         -             -     -",
                        "  M/Output1              66     -       -  |          -        -        66             -     -");
    }

    @Test
    void aFileThatWasRequiredAndNeverOpenedIsALossThoughAnotherOutputTookTheEvents() throws Exception {
        start(
                new AsyncModule() {
                    final InputPort in = input("Input");
                    final OutputPort file = output("File");
                    final OutputPort other = output("Other");

                    @Override
                    public void configure() {
                        declareAccount().recordsThrough(file);
                    }

                    @Override
                    public void process() {
                        while (other.canSend() && in.canReceive()) {
                            Buffer buffer = in.receive();
                            file.sendCopy(buffer);
                            other.send(buffer);
                        }
                    }
                },
                "Other");
        feed(3);
        assembly.get().requireFile(true);
        feed(4);

        assertThat(verdictOf(haltAndShow()))
                .containsExactly("Run 1 is incomplete:", "4 events are lost at M, because no file was open");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "-1|first, with 10 events, has been moved or deleted",
                "4|first, with 10 events, has 4 bytes, but 10 were written",
                "11|first, with 10 events, has 11 bytes, but 10 were written"
            })
    void aClosedFileMustStayInItsPlaceAtItsSize(int size, String reason) throws Exception {
        Writer writer = start(new Odd((self, buffer) -> self.out.send(buffer)), "Output");
        feed(10);
        assembly.get().detach("M/Output");
        Files.delete(writer.path);
        if (size >= 0) {
            Files.write(writer.path, new byte[size]);
        }

        assertThat(verdictOf(haltAndShow())).containsExactly("Run 1 is incomplete:", reason);
    }

    @Test
    void aFileIsNotedBesideItselfUntilTheRecordHasIt() throws Exception {
        start(new SplitterModule(), "Output0");
        String[] notes = folder.toFile().list((parent, name) -> name.startsWith(".dabc-files-"));
        assertThat(notes).hasSize(1);
        assertThat(folder.resolve(notes[0])).content().contains("\"path\":\"first\"");

        assertThat(haltAndShow()).startsWith("Run 1 is complete");
        assertThat(folder.resolve(notes[0])).doesNotExist();
    }
}
