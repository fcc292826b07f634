package dabc.itests.osgi;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import dabc.core.control.Transition;
import dabc.itests.support.Places;
import java.io.IOException;
import java.lang.management.BufferPoolMXBean;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Dictionary;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.inject.Inject;
import org.junit.Test;
import org.junit.runner.RunWith;
import org.ops4j.pax.exam.junit.PaxExam;
import org.ops4j.pax.exam.spi.reactors.ExamReactorStrategy;
import org.ops4j.pax.exam.spi.reactors.PerClass;
import org.osgi.service.cm.Configuration;
import org.osgi.service.cm.ConfigurationAdmin;

@RunWith(PaxExam.class)
@ExamReactorStrategy(PerClass.class)
public class NodeInFrameworkTest extends InFramework {
    @Inject
    private ConfigurationAdmin admin;

    @Test
    public void configAdminIsTheOneTruth() throws Exception {
        open(
                "<Module name='G' class='mbs::GeneratorModule' thread='a' Thread='b'><SubeventSize value='8'/><Port name='Output' queue='7'/></Module>");
        node.perform(Transition.CONFIGURE, Transition.HALT);
        Configuration module = admin.getConfiguration("dabc.module.G", "?");
        Dictionary<String, Object> properties = module.getProperties();
        assertEquals("7", properties.get("Output/queue"));

        properties.put("SubeventSize", "64");
        module.update(properties);
        node.set("G/NumSubevents", "5");
        node.perform(Transition.CONFIGURE);

        assertEquals("64", read("G/SubeventSize"));
        assertEquals("a", read("G/thread"));
        assertEquals(
                "5",
                admin.getConfiguration("dabc.module.G", "?").getProperties().get("NumSubevents"));
    }

    @Test
    public void twoHundredCyclesLeakNoThreadSocketOrBuffer() throws Exception {
        open("""
                <Module name='G' class='mbs::GeneratorModule' NumEvents='500'><OutputPort name='Output' url='mbs://127.0.0.1:%d/Transport'/></Module>
                <Module name='C' class='mbs::CombinerModule'>
                  <InputPort name='Input0' url='mbs://127.0.0.1:%1$d'/><InputPort name='Input1' url='lmd://Generator?events=500'/>
                  <OutputPort name='FileOutput' url='lmd://%s/run.lmd'/><OutputPort name='ServerOutput' url='mbs://127.0.0.1:0/Stream'/>
                </Module>""".formatted(Places.freePort(), temporary.getRoot()));
        cycle();
        Set<String> threads = productThreads();
        long descriptors = socketsAndDataFiles();
        long memory = directBytes();

        for (int i = 0; i < 200; i++) {
            cycle();
        }

        until("the threads end", () -> threads.containsAll(productThreads()));
        // The first count may include descriptors that were about to be closed.
        assertTrue(socketsAndDataFiles() <= descriptors);
        // One configuration takes some 6 MB.
        until("the pools are freed", () -> directBytes() < memory + (1 << 20));
    }

    private void cycle() throws InterruptedException {
        node.perform(Transition.CONFIGURE, Transition.ENABLE, Transition.START);
        until("all events are built", () -> read("C/EventsBuilt").equals("500"));
        node.perform(Transition.HALT);
        assertEquals("no buffer is lost or leaked", "", node.problem());
        assertTrue(node.root().children().isEmpty());
    }

    /** With their ids, so that a second thread of one name shows; the deploy thread starts when it likes. */
    private static Set<String> productThreads() {
        return Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> thread.getName().startsWith("dabc-")
                        && !thread.getName().equals("dabc-deploy"))
                .map(thread -> thread.getName() + thread.getId())
                .collect(Collectors.toSet());
    }

    private static long socketsAndDataFiles() throws IOException {
        try (Stream<Path> all = Files.list(Path.of("/proc/self/fd"))) {
            return all.filter(link -> {
                        try {
                            return Files.readSymbolicLink(link).toString().matches("socket:.*|anon_inode:.*|.*lmd");
                        } catch (IOException closedMeanwhile) {
                            return false;
                        }
                    })
                    .count();
        }
    }

    private static long directBytes() {
        System.gc();
        return ManagementFactory.getPlatformMXBeans(BufferPoolMXBean.class).stream()
                .mapToLong(BufferPoolMXBean::getMemoryUsed)
                .sum();
    }
}
