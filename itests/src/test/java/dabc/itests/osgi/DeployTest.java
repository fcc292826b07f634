package dabc.itests.osgi;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import dabc.core.Assembly;
import dabc.core.AsyncModule;
import dabc.core.DabcException;
import dabc.core.Parameter;
import dabc.core.ProcessingModule;
import dabc.core.SetupFunction;
import dabc.core.Values;
import dabc.core.control.Plugin;
import dabc.core.control.State;
import dabc.core.control.Transition;
import dabc.mbs.EventReader;
import java.io.IOException;
import java.lang.ref.WeakReference;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.stream.Stream;
import org.junit.After;
import org.junit.Before;
import org.junit.Test;
import org.junit.runner.RunWith;
import org.ops4j.pax.exam.junit.PaxExam;
import org.ops4j.pax.exam.spi.reactors.ExamReactorStrategy;
import org.ops4j.pax.exam.spi.reactors.PerClass;
import org.osgi.framework.Bundle;
import org.osgi.framework.wiring.BundleWiring;

@RunWith(PaxExam.class)
@ExamReactorStrategy(PerClass.class)
public class DeployTest extends InFramework {
    private final Checker checker = new Checker();
    private Path jar;

    /** Fails the run unless every event arrives once and in order. */
    public static final class Checker {
        final AtomicLong events = new AtomicLong();

        ProcessingModule newModule() {
            events.set(0);
            return new AsyncModule() {
                private final EventReader reader = new EventReader(input("Input"));

                @Override
                public void process() {
                    for (; reader.hasEvent(); reader.consume()) {
                        if (reader.event().number() != (events.getPlain() & 0xFFFF_FFFFL)) {
                            throw new DabcException("event " + reader.event().number() + " came in place of " + events);
                        }
                        events.setRelease(events.getPlain() + 1);
                    }
                }
            };
        }
    }

    @Before
    public void makeDeployFolder() throws IOException {
        jar = temporary.newFolder("deploy").toPath().resolve("plugin.jar");
    }

    /** All tests share a framework, so the plug-in must go before the next comes. */
    @After
    public void removePlugin() throws IOException {
        try (Stream<Path> files = Files.list(jar.getParent())) {
            files.forEach(file -> file.toFile().delete());
        }
        until("the plug-in is gone", () -> nodes.plugins().isEmpty());
    }

    private void deploy(int version, String... headers) throws IOException {
        Files.write(jar, PluginJar.of(version, headers));
    }

    private void awaitVersion(int version) {
        until(
                "version " + version + " is current",
                () -> nodes.plugins().stream()
                        .anyMatch(plugin -> plugin.version().equals(version + ".0.0")));
    }

    private void assemble(Assembly assembly, int eventsPerSecond) {
        assembly.createModule(
                "mbs::GeneratorModule",
                "Source",
                Values.from(Map.of("Go4Random", false, "EventsPerSecond", eventsPerSecond)));
        assembly.createModule("Tally", "Tally", Values.NONE);
        assembly.createModule("Filter", "Filter", Values.NONE);
        assembly.addModule(checker.newModule(), "Checker", Values.NONE);
        assembly.connect("Source/Output", "Tally/Input");
        assembly.connect("Tally/Output", "Filter/Input");
        assembly.connect("Filter/Output", "Checker/Input");
    }

    private void reach(State state, SetupFunction function) throws InterruptedException {
        node.perform(Transition.HALT);
        if (state != State.HALTED) {
            node.configure(function);
        }
        if (state == State.READY || state == State.RUNNING) {
            node.perform(Transition.ENABLE, Transition.START);
        }
        if (state == State.READY || state == State.FAILURE) {
            node.perform(state == State.READY ? Transition.STOP : Transition.ERROR);
        }
        assertEquals(state, node.state());
    }

    private void reach(State state) throws InterruptedException {
        reach(state, assembly -> assemble(assembly, 20_000));
    }

    /** Runs on from any state, and checks that this version is at work and that no event is missing. */
    private void assertRunsWith(int version) throws InterruptedException {
        if (node.state() == State.HALTED || node.state() == State.FAILURE) {
            reach(State.RUNNING);
        } else if (node.state() != State.RUNNING) {
            node.perform(Transition.ENABLE, Transition.START);
        }
        long before = checker.events.get();
        until("events flow", () -> checker.events.get() > before + 1000);
        assertEquals("", read("Filter/Version" + version) + read("Tally/Version" + version));
        node.perform(Transition.STOP);
        String made = read("Source/Output/EventsSent");
        assertEquals(
                read("Tally/Input/EventsReceived"),
                node.execute("Tally", "Count", Values.NONE)
                        .asMap()
                        .get("events")
                        .toString());
        Parameter passed = node.parameter("Filter/Passed").orElseThrow();
        assertEquals("", node.problem());
        node.perform(Transition.HALT);
        assertEquals("", node.problem());
        assertTrue(checker.events.get() >= Long.parseLong(made));
        assertEquals(Long.toString(checker.events.get()), passed.read().text());
    }

    @Test
    public void aBundleArrivesAndIsRemovedInEachState() throws Exception {
        open("", jar.getParent());
        for (State state : State.values()) {
            reach(state, assembly -> assembly.createModule("mbs::TransmitterModule", "Other", Values.NONE));
            deploy(1);
            until("it has started", () -> nodes.plugins().stream().anyMatch(Plugin::started));
            assertEquals(state, node.state());

            reach(state);
            Files.delete(jar);
            until("it is gone", () -> nodes.plugins().isEmpty());

            assertEquals(State.HALTED, node.state());
            assertEquals(
                    state == State.HALTED ? "" : "the bundle test.plugin 1.0.0 was removed while Tally was using it",
                    node.problem());
            assertContains(
                    assertThrows(DabcException.class, () -> reach(State.CONFIGURED))
                            .getMessage(),
                    "unknown class Tally");
        }
    }

    @Test
    public void anUpdateTakesOverInEachState() throws Exception {
        int version = 1;
        deploy(version);
        open("", jar.getParent());
        for (State state : State.values()) {
            reach(state);
            deploy(++version);
            if (state == State.FAILURE) {
                until("it is pending", () -> read("PendingUpdates").contains("waits until Halted"));
            } else {
                awaitVersion(version);
            }
            assertEquals(state, node.state());
            assertRunsWith(version);
        }
    }

    @Test
    public void afterAFailedUpdateInAnyStateTheOldVersionCarriesOn() throws Exception {
        deploy(1);
        open("", jar.getParent());
        int version = 1;
        for (State state : State.values()) {
            reach(state);
            deploy(++version, "Import-Package", "org.absent.fit;version=2");
            String failure =
                    "the update to test.plugin " + version + ".0.0 " + (state == State.FAILURE ? "waits" : "failed");
            until("an alarm says why", () -> (read("DeployProblem") + read("PendingUpdates")).contains(failure));
            assertEquals(state, node.state());
            assertRunsWith(1);
            assertContains(read("DeployProblem"), "it needs the package org.absent.fit in version 2.0.0");
        }
        // Tally has moved over by the time that Filter fails, and must be moved back.
        for (String hook : List.of("configure", "start")) {
            reach(State.RUNNING);
            deploy(++version, "Fail-In", hook);
            until("an alarm says why", () -> read("DeployProblem").endsWith("1.0.0 stays: Filter: a bug in " + hook));
            assertEquals(State.RUNNING, node.state());
            assertRunsWith(1);
        }
        deploy(++version);
        until("the alarm is cleared", () -> read("DeployProblem").isEmpty());
        assertRunsWith(version);
    }

    @Test
    public void aHalfCopiedCorruptOrForeignJarHarmsNothing() throws Exception {
        deploy(1);
        open("", jar.getParent());
        reach(State.RUNNING);
        byte[] next = PluginJar.of(2);

        Files.write(jar, Arrays.copyOf(next, next.length / 2));
        until("half a jar is named", () -> read("DeployProblem").contains("plugin.jar is not a whole jar"));
        byte[] corrupt = next.clone();
        corrupt[new String(next, StandardCharsets.ISO_8859_1).indexOf("Parts$Filter.class") + 100] ^= 1;
        Files.write(jar, corrupt);
        until("a corrupt jar is named", () -> read("DeployProblem").contains("plugin.jar is damaged"));
        new JarOutputStream(Files.newOutputStream(jar.resolveSibling("plain.jar")), new Manifest()).close();
        until("a plain jar is named", () -> read("DeployProblem").contains("plain.jar is a jar but no bundle"));
        assertEquals("", read("Filter/Version1"));

        // Under a new name, as Maven makes it.
        Files.write(jar.resolveSibling("plugin-2.jar"), next);
        Files.delete(jar);
        awaitVersion(2);
        assertEquals(State.RUNNING, node.state());
        assertRunsWith(2);
    }

    @Test
    public void whatCannotBeLiveWaitsUntilHalted() throws Exception {
        deploy(1);
        open("<Application class='Experiment'/>", jar.getParent());
        node.set("App/Target", "gold");
        node.perform(Transition.CONFIGURE);
        deploy(2);
        until(
                "the application holds it up",
                () -> read("PendingUpdates").endsWith("waits until Halted: App is in use"));
        node.perform(Transition.HALT, Transition.CONFIGURE);
        assertEquals("gold", read("App/Version2") + read("App/Target") + read("PendingUpdates"));
        node.close();

        open("");
        reach(State.RUNNING, assembly -> {
            assembly.createModule("mbs::TransmitterModule", "Other", Values.NONE);
            assembly.attach("Other/Output", "Drain", Values.NONE);
        });
        deploy(3);
        until("the transport holds it up", () -> nodes.plugins().get(0).note().endsWith("Other/Output is in use"));

        reach(State.RUNNING);
        deploy(4, "Fail-In", "ports");
        until("the new port holds it up", () -> read("PendingUpdates").endsWith("the new Filter has other ports"));
        assertRunsWith(3);
        assertRunsWith(4);
    }

    @Test
    public void fiftyReplacementsAtFullRateLoseNothingAndLeaveNoClassLoader() throws Exception {
        deploy(1);
        open("", jar.getParent());
        reach(State.RUNNING, assembly -> assemble(assembly, 0));
        node.set("Filter/Cut", "7");
        List<WeakReference<ClassLoader>> loaders = new ArrayList<>();
        for (int version = 2; version <= 51; version++) {
            loaders.add(currentLoader());
            long before = checker.events.get();
            until("events flow", () -> checker.events.get() > before);
            deploy(version);
            awaitVersion(version);
        }

        until("the old class loaders are collected", () -> {
            System.gc();
            return loaders.stream().allMatch(loader -> loader.get() == null);
        });
        assertEquals("7", read("Filter/Cut"));
        assertEquals(
                100,
                log.stream()
                        .filter(line -> line.contains("Replaced, in a pause"))
                        .count());
        assertRunsWith(51);
    }

    private WeakReference<ClassLoader> currentLoader() {
        Bundle plugin = Stream.of(context.getBundles())
                .filter(bundle -> "test.plugin".equals(bundle.getSymbolicName()))
                .findFirst()
                .orElseThrow();
        return new WeakReference<>(plugin.adapt(BundleWiring.class).getClassLoader());
    }
}
