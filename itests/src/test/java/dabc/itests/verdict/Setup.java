package dabc.itests.verdict;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * One node with a combiner, or a BNET.
 *
 * @param readers 0 for one node
 * @param eventsPerPacket 0 for one node
 * @param withFile whether the setup itself names a file
 */
record Setup(int readers, int sourcesPerReader, int builders, int eventsPerPacket, boolean withFile) {
    static Setup drawNode(Random random) {
        return new Setup(0, random.nextInt(1, 4), 0, 0, random.nextInt(5) > 0);
    }

    static Setup drawBnet(Random random) {
        return new Setup(
                random.nextInt(1, 3),
                random.nextInt(1, 3),
                random.nextInt(1, 3),
                List.of(1, 7, 50).get(random.nextInt(3)),
                random.nextInt(5) > 0);
    }

    boolean isBnet() {
        return readers > 0;
    }

    /** If not, the packet that a reader was filling when it was halted cannot be joined with the other readers'. */
    boolean readersMayLeave() {
        return readers == 1 || eventsPerPacket == 1;
    }

    int sources() {
        return Math.max(1, readers) * sourcesPerReader;
    }

    /** The node that takes the operator's commands and keeps the record. */
    String head() {
        return isBnet() ? "Controller" : "Solo";
    }

    List<String> readerNames() {
        return numbered("Reader", readers);
    }

    List<String> writerNames() {
        return isBnet() ? numbered("Builder", builders) : List.of(head());
    }

    /** In the order of their ids. */
    List<String> names() {
        List<String> all = new ArrayList<>(List.of(head()));
        all.addAll(readerNames());
        all.addAll(numbered("Builder", builders));
        return all;
    }

    private static List<String> numbered(String prefix, int count) {
        return IntStream.range(0, count).mapToObj(i -> prefix + i).toList();
    }

    <T> List<T> ofReader(String name, List<T> sources) {
        int first = readerNames().indexOf(name) * sourcesPerReader;
        return first < 0 ? List.of() : sources.subList(first, first + sourcesPerReader);
    }

    String filePort() {
        return isBnet() ? "Splitter/Output0" : "Combiner/FileOutput";
    }

    /** Buffers, packets and files are small and of random size, so that few events fill queues and begin files. */
    String toXml(Path records, Path data, List<Source> sources, Random random) {
        String run = "<Run>%s</Run>"
                .formatted(values("lib=libDabcBnet.so debuglevel=1 loglimit=100000 transitiontimeout=100 halttime=30")
                        + value("rundir", records)
                        + (isBnet() ? "" : value("func", "StartMbsCombiner")));
        String common = values("FlashTimeout=0.01 MbsServerAddress=127.0.0.1 MbsServerPort=0 MbsServerKind=Stream")
                + value("MbsFileSizeLimit", random.nextBoolean() ? 0 : 0.02);
        String bufferSize = value("BufferSize", 1024 << random.nextInt(5));
        Path file = data.resolve("run");
        StringBuilder xml = new StringBuilder("<dabc version='1'>\n");
        if (!isBnet()) {
            String module = common
                    + bufferSize
                    + value("NumInputs", sources.size())
                    + value("DoFile", withFile)
                    + value("DoServer", random.nextBoolean())
                    + value("MbsFileName", file)
                    + inputs(sources);
            xml.append(context(head(), run + "<Module name='Combiner'>" + module + "</Module>"));
            return xml + "</dabc>";
        }
        String cluster = values("TransportBuffer=8192 StartTimeout=90")
                + value("NumEventsCombine", eventsPerPacket)
                + value("WithController", random.nextBoolean())
                + (withFile ? value("FileBase", file) : "");
        xml.append(context(head(), run + application("bnet::Cluster", cluster)));
        String worker = common
                + values("SocketPort=0 EventPoolSize=524288 ReadoutPoolSize=524288")
                + value("TransportPoolSize", 131_072 << random.nextInt(4));
        for (String name : readerNames()) {
            String role = worker + values("IsSender=true NumReadouts=" + sourcesPerReader);
            String module = "<Module name='Combiner'>" + inputs(ofReader(name, sources)) + "</Module>";
            xml.append(context(name, run + application("bnet::MbsWorker", role) + module));
        }
        for (String name : writerNames()) {
            String role = worker + value("IsReceiver", true) + value("DoServer", random.nextBoolean() ? "Stream" : "");
            xml.append(context(name, run + application("bnet::MbsWorker", role)));
        }
        return xml + "</dabc>";
    }

    private static String inputs(List<Source> sources) {
        StringBuilder xml = new StringBuilder();
        for (int i = 0; i < sources.size(); i++) {
            xml.append("<Port name='Input%d'>%s</Port>"
                    .formatted(
                            i,
                            values("MbsServerKind=Transport MbsServerName=127.0.0.1 MbsServerPort="
                                    + sources.get(i).port())));
        }
        return xml.toString();
    }

    private static String context(String name, String content) {
        return "<Context name='%s' host='127.0.0.1'>%s</Context>\n".formatted(name, content);
    }

    private static String application(String className, String content) {
        return "<Application class='%s'>%s</Application>".formatted(className, content);
    }

    private static String values(String assignments) {
        return assignments.replaceAll("(\\w+)=(\\S*)", "<$1 value='$2'/>");
    }

    private static String value(String name, Object value) {
        return "<%s value='%s'/>".formatted(name, value);
    }
}
