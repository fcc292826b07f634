package dabc.core.control;

import java.util.concurrent.Callable;

/**
 * A subcommand of {@code dabc}: a prototype component, named by {@link DabcName}, with picocli's annotations. Ctrl-C
 * and SIGTERM interrupt its thread, and the process ends with the exit code that it then returns. What it throws is
 * shown as one line on standard error.
 */
public interface Subcommand extends Callable<Integer> {}
