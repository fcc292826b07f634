package dabc.itests.verbs.probe;

import dabc.core.control.Subcommand;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.nio.charset.StandardCharsets;
import java.util.stream.Stream;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleException;
import picocli.CommandLine;

/** In the distribution: runs the test that each line of the input names, as CLASS METHOD, and prints how it went. */
@CommandLine.Command(hidden = true)
public final class ProbeCommand implements Subcommand {
    static final String READY = "probe: ready\n";
    static final String PASSED = "probe: passed\n";
    static final String FAILED = "probe: failed\n";
    static final String EXIT = "exit";

    @Override
    public Integer call() throws IOException, BundleException {
        BufferedReader input = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        // Nodes that share a process would otherwise start a bundle at the same moment, and find it half started.
        for (Bundle bundle : Bench.framework().getBundles()) {
            if (bundle.getSymbolicName().matches("dabc.(socket|verbs|mbs|bnet)")) {
                bundle.start();
            }
        }
        System.out.print(READY);
        for (String line = input.readLine(); line != null && !line.equals(EXIT); line = input.readLine()) {
            String[] words = line.split(" ");
            try {
                run(Class.forName(words[0]), words[1]);
                System.out.print(PASSED);
            } catch (Throwable e) {
                (e instanceof InvocationTargetException ? e.getCause() : e).printStackTrace(System.out);
                System.out.print(FAILED);
            }
        }
        return 0;
    }

    private static void run(Class<?> type, String name) throws Exception {
        Method test = Stream.<Class<?>>iterate(type, each -> each != null, Class::getSuperclass)
                .flatMap(each -> Stream.of(each.getDeclaredMethods()))
                .filter(method -> method.getName().equals(name))
                .findFirst()
                .orElseThrow();
        Constructor<?> constructor = type.getDeclaredConstructor();
        constructor.setAccessible(true);
        test.setAccessible(true);
        Bench bench = (Bench) constructor.newInstance();
        try (AutoCloseable ending = bench::end) {
            test.invoke(bench);
        }
    }
}
