package dabc.mbs.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dabc.core.control.Nodes;
import dabc.mbs.internal.format.MbsFormat;
import java.lang.reflect.Proxy;
import picocli.CommandLine;

/** Runs {@code dabc lmd} in this process, without {@code serve}. */
public final class Lmd {
    private Lmd() {}

    /** Throws what the command throws. */
    public static void run(String... arguments) {
        Nodes none = (Nodes) Proxy.newProxyInstance(
                Nodes.class.getClassLoader(), new Class<?>[] {Nodes.class}, (proxy, method, given) -> {
                    throw new UnsupportedOperationException(method.getName());
                });
        CommandLine line = new CommandLine(new LmdCommand(none, new MbsFormat()));
        try {
            assertThat(new CommandLine.RunLast().execute(line.parseArgs(arguments)))
                    .isZero();
        } catch (CommandLine.ExecutionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }
}
