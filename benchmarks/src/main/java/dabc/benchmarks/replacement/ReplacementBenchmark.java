package dabc.benchmarks.replacement;

import static java.util.Objects.requireNonNull;

import dabc.benchmarks.Bench;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.regex.MatchResult;

/** How long the data stands still when a filter is replaced at full rate, as the module after it sees it. */
public final class ReplacementBenchmark {
    private static final int REPLACEMENTS = 50;
    private static final int QUIET_SECONDS = 8;
    private static final int WARM_UP_SECONDS = 3;
    private static final String GAP = "gap ([\\d.E-]+)$";

    private ReplacementBenchmark() {}

    public static void main(String[] arguments) throws IOException {
        try (Bench bench = new Bench()) {
            pack(bench.folder(), Modules.GapMeter.class, 1);
            pack(bench.folder(), Modules.Filter.class, 1);
            Path setup = bench.write("setup.xml", """
                    <dabc version="2"><Context name="Bench">
                      <Module name="Source" class="mbs::GeneratorModule" Go4Random="false"/>
                      <Module name="Filter" class="Filter"/>
                      <Module name="Meter" class="GapMeter"/>
                      <Connection output="Source/Output" input="Filter/Input"/>
                      <Connection output="Filter/Output" input="Meter/Input"/>
                    </Context></dabc>""");
            bench.start("log", List.of(Bench.DABC, "run", "--deploy", ".", setup.toString()));
            int quiet = bench.awaitLog("log", GAP, QUIET_SECONDS).size();
            for (int done = 1; done <= REPLACEMENTS; done++) {
                pack(bench.folder(), Modules.Filter.class, done + 1);
                bench.awaitLog("log", "Updated Filter", done);
            }
            List<Double> gaps = numbers(
                    bench.awaitLog("log", GAP, bench.awaitLog("log", GAP, 1).size() + 1));
            System.out.println("Milliseconds; median (range)");
            System.out.println("  Longest gap in a second, undisturbed:      "
                    + Bench.spread(gaps.subList(WARM_UP_SECONDS, quiet), "%.1f"));
            System.out.println("  The same during " + REPLACEMENTS + " replacements:           "
                    + Bench.spread(gaps.subList(quiet, gaps.size()), "%.1f"));
            System.out.println("  The swap itself, as the node logs it:      "
                    + Bench.spread(numbers(bench.awaitLog("log", "pause of ([\\d.]+) ms", REPLACEMENTS)), "%.1f"));
        }
    }

    private static List<Double> numbers(List<MatchResult> matches) {
        return matches.stream().map(match -> Double.parseDouble(match.group(1))).toList();
    }

    private static void pack(Path folder, Class<?> module, int version) throws IOException {
        String name = module.getSimpleName();
        String manifest = """
                Manifest-Version: 1.0
                Bundle-ManifestVersion: 2
                Bundle-SymbolicName: %1$s
                Bundle-Version: %2$d
                Import-Package: dabc.core,dabc.mbs
                Service-Component: component.xml
                Provide-Capability: dabc.name;dabc.name=%1$s
                """.formatted(name, version);
        String component = """
                <scr:component xmlns:scr="http://www.osgi.org/xmlns/scr/v1.4.0">
                  <implementation class="%s"/><property name="dabc.name" value="%s"/>
                  <service scope="prototype"><provide interface="dabc.core.Part"/></service>
                </scr:component>""".formatted(module.getName(), name);
        String classFile = module.getName().replace('.', '/') + ".class";
        Manifest headers = new Manifest(new ByteArrayInputStream(manifest.getBytes(StandardCharsets.UTF_8)));
        try (JarOutputStream jar = new JarOutputStream(Files.newOutputStream(folder.resolve(name + ".jar")), headers);
                InputStream code = requireNonNull(ClassLoader.getSystemResourceAsStream(classFile))) {
            jar.putNextEntry(new JarEntry("component.xml"));
            jar.write(component.getBytes(StandardCharsets.UTF_8));
            jar.putNextEntry(new JarEntry(classFile));
            code.transferTo(jar);
        }
    }
}
