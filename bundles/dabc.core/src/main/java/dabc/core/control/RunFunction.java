package dabc.core.control;

/** A sequence of transitions for batch work. As a service, it is a setup's {@code runfunc}. Ctrl-C interrupts it. */
@FunctionalInterface
public interface RunFunction {
    void run(Node node) throws Exception;
}
