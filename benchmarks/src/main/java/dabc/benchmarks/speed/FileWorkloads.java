package dabc.benchmarks.speed;

import static dabc.benchmarks.speed.Contender.BEYOND_POOLS;
import static dabc.benchmarks.speed.Contender.NODE;
import static dabc.benchmarks.speed.Contender.OURS;
import static dabc.benchmarks.speed.Contender.RESIDENT;

import dabc.benchmarks.Bench;
import dabc.benchmarks.Comparison;
import dabc.benchmarks.Comparison.Column;
import dabc.benchmarks.Comparison.Target;
import dabc.benchmarks.combiner.Load;
import dabc.core.FileFormat;
import dabc.core.control.State;
import dabc.mbs.internal.cli.Figures;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** LMD files against plain ones of the same size in the same folder. What is written is synced at its end. */
final class FileWorkloads {
    private static final String PLAIN = "Plain";
    private static final String TENTH = "a tenth of the size";
    private static final int SUBEVENTS = 2;
    private static final int PAYLOAD_BYTES = 32;
    private static final int EVENT_BYTES = Load.eventBytes(SUBEVENTS, PAYLOAD_BYTES);
    private static final double BYTES_PER_SECOND = 500e6;

    /** Short runs, so that the warm-up does not fill the disk. */
    private static final double WARM_UP_RUN_S = 0.3;

    private static final String BUFFER = "<BufferSize value=\"1048576\"/>";
    private static final String OUTPUT = "<OutputPort name=\"Output\" url=\"lmd://out.lmd?sync=0\"/>";

    private static final Column RATE = new Column("MB/s", "%.0f");
    private static final Column CPU = new Column("CPU ns per subevent", "%.1f");

    private enum Job {
        WRITE,
        READ,
        READ_CACHED,
        COPY;

        boolean onlyReads() {
            return this == READ || this == READ_CACHED;
        }
    }

    private record Input(Path file, FileFormat.Contents contents) {}

    private final Options options;
    private final Bench scratch;
    private final Map<Long, Input> inputs = new HashMap<>();
    private final long events;

    FileWorkloads(Options options, Bench scratch) {
        this.scratch = scratch;
        this.options = options;
        events = (long) (options.seconds * BYTES_PER_SECOND / EVENT_BYTES);
    }

    Comparison write() {
        return against("Writing", Job.WRITE);
    }

    Comparison read() {
        return against("Reading from the disk", Job.READ);
    }

    Comparison readCached() {
        return against("Reading from the page cache", Job.READ_CACHED);
    }

    Comparison copy() {
        return against("Copying", Job.COPY)
                .add(TENTH, () -> ours(Job.COPY, events / 10))
                .ratio(CPU, OURS, TENTH, Target.atMost(2))
                .ratio(BEYOND_POOLS, OURS, TENTH, Target.atMost(2));
    }

    private Comparison against(String verb, Job job) {
        String title = "%s, a file of %d MB, subevents of %d B"
                .formatted(verb, Math.round(events * EVENT_BYTES / 1e6), PAYLOAD_BYTES);
        return new Comparison(title, RATE, CPU, RESIDENT, BEYOND_POOLS)
                .add(PLAIN, () -> plain(job))
                .add(OURS, () -> ours(job, events))
                .ratio(RATE, OURS, PLAIN, Target.atLeast(0.9));
    }

    private Map<Column, Double> plain(Job job) throws IOException, InterruptedException {
        try (Bench bench = new Bench()) {
            Path out = bench.folder().resolve("out");
            Path in = job == Job.WRITE ? out : input(events).file();
            level(job, events);
            long cpuBeforeNs = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
            long startNs = System.nanoTime();
            switch (job) {
                case WRITE -> PlainFiles.write(out, events * EVENT_BYTES);
                case READ, READ_CACHED -> PlainFiles.read(in);
                case COPY -> PlainFiles.copy(in, out);
            }
            return figures(
                    events,
                    startNs,
                    Duration.ofNanos(ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - cpuBeforeNs));
        }
    }

    /** Gives each contender the same start. A virtual machine is slow to write into memory that has lain free for seconds. */
    private void level(Job job, long count) throws IOException, InterruptedException {
        if (job == Job.READ) {
            scratch.run("dd", "if=" + input(count).file(), "iflag=nocache", "count=0");
        } else if (!job.onlyReads()) {
            Path filler = scratch.folder().resolve("filler");
            long mebibytes = (count * EVENT_BYTES) >> 20;
            scratch.run("dd", "if=/dev/zero", "of=" + filler, "bs=1M", "count=" + mebibytes);
            Files.delete(filler);
        }
    }

    private static Map<Column, Double> figures(long count, long startNs, Duration cpu) {
        return Map.of(
                RATE, count * EVENT_BYTES / 1e6 / Bench.secondsSince(startNs),
                CPU, (double) cpu.toNanos() / count / SUBEVENTS);
    }

    private Map<Column, Double> ours(Job job, long count) throws IOException, InterruptedException {
        try (Contender ours = new Contender(options)) {
            ours.startControlled(Contender.setup("", modules(job, count)), Modules.Repeater.class, Modules.Meter.class);
            warmUp(ours);
            ours.control.order(NODE, "DoConfigure", "DoEnable");
            double poolMegabytes = ours.poolMegabytes();
            level(job, count);
            Duration cpuBefore = Bench.cpuTime(ours.process());
            long startNs = System.nanoTime();
            ours.control.order(NODE, "DoStart");
            ours.control.awaitState(NODE, State.READY);
            if (!job.onlyReads()) {
                // Closes the file, and waits for the disk.
                ours.control.order(NODE, "DoHalt");
            }
            Map<Column, Double> all = ours.withMemory(
                    figures(count, startNs, Bench.cpuTime(ours.process()).minus(cpuBefore)));
            all.put(BEYOND_POOLS, Bench.megabytes(ours.process(), "VmHWM") - poolMegabytes);
            check(ours, job, count);
            return all;
        }
    }

    private void warmUp(Contender ours) throws IOException, InterruptedException {
        for (long startNs = System.nanoTime(); Bench.secondsSince(startNs) < options.warmUp; ) {
            ours.startRun();
            Bench.sleep(WARM_UP_RUN_S);
            ours.control.order(NODE, "DoHalt");
            try (DirectoryStream<Path> written = Files.newDirectoryStream(ours.bench.folder(), "*.lmd")) {
                for (Path file : written) {
                    Files.delete(file);
                }
            }
        }
    }

    private void check(Contender ours, Job job, long count) throws IOException, InterruptedException {
        ours.requireSound();
        if (job.onlyReads()) {
            long read = ours.control.sum(NODE, "Meter/Input/EventsReceived");
            if (read != count) {
                throw new IOException(read + " of " + count + " events were read");
            }
            return;
        }
        FileFormat.Contents found = contents(ours.bench.folder().resolve("out_*.lmd"));
        int crc = job == Job.COPY ? input(count).contents().crc() : found.crc();
        FileFormat.Contents expected = new FileFormat.Contents(count, count * EVENT_BYTES, 1, count, 0, crc);
        if (!found.equals(expected)) {
            throw new IOException("the file has " + found + " and not " + expected);
        }
    }

    private static FileFormat.Contents contents(Path files) {
        return Figures.of(List.of(files.toString())).contents();
    }

    /** Made once for all rounds. Taking its figures also brings it into the page cache. */
    private Input input(long count) throws IOException, InterruptedException {
        Input input = inputs.get(count);
        if (input == null) {
            String setup = Contender.setup("", modules(Job.WRITE, count).replace("out.lmd", "in" + count + ".lmd"));
            scratch.run(Bench.DABC, "run", scratch.write("setup.xml", setup).toString());
            Path file = scratch.folder().resolve("in" + count + "_0000.lmd");
            input = new Input(file, contents(file));
            inputs.put(count, input);
        }
        return input;
    }

    private String modules(Job job, long count) throws IOException, InterruptedException {
        if (job == Job.WRITE) {
            return """
                    <Module name="Source" class="mbs::GeneratorModule" Go4Random="false" FirstEventNumber="1" NumEvents="%d">%s</Module>
                    """.formatted(count, BUFFER + OUTPUT);
        }
        String source =
                "<Module name=\"Source\" class=\"Repeater\" thread=\"Data\"><InputPort name=\"Input\" url=\"lmd://%s\">%s</InputPort>"
                        .formatted(input(count).file(), BUFFER);
        return job == Job.COPY
                ? source + OUTPUT + "</Module>"
                : source + "</Module>" + ProcessWorkloads.meter(SUBEVENTS, PAYLOAD_BYTES)
                        + ProcessWorkloads.connection("Source/Output", "Meter");
    }
}
