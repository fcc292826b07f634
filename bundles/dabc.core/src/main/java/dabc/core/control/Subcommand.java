package dabc.core.control;

import java.util.concurrent.Callable;

/**
 * A subcommand of {@code dabc}: a prototype component, named by {@link DabcName}, with picocli's annotations. Ctrl-C
 * and SIGTERM interrupt its thread, and the process ends with the exit code that it then returns. What it throws is
 * shown as one line on standard error.
 *
 * <p>A name of two words, such as {@code sim roc}, makes a nested command, and any bundle may add one. A bundle with a
 * component named {@code lmd dump:roc} is started before {@code lmd dump} runs, so that the command finds its services.
 */
public interface Subcommand extends Callable<Integer> {}
