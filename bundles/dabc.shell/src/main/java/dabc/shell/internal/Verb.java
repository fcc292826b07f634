package dabc.shell.internal;

import dabc.core.DabcException;
import java.util.List;

/**
 * One command of the scope {@code dabc}.
 *
 * @param usage the arguments, as help shows them; the first, if it is PATH, OBJECT, CLASS or STATE, is completed
 */
record Verb(String name, String usage, int fewestArguments, int mostArguments, String meaning, Action action) {
    static final int MANY = Integer.MAX_VALUE;

    /** Runs on one of Gogo's threads, and gives the lines to print. */
    @FunctionalInterface
    interface Action {
        List<String> run(List<String> arguments) throws InterruptedException;
    }

    static Verb plain(String name, String meaning, Action action) {
        return new Verb(name, "", 0, 0, meaning, action);
    }

    String synopsis() {
        return ("dabc:" + name + " " + usage).strip();
    }

    List<String> run(List<String> arguments) throws InterruptedException {
        if (arguments.size() < fewestArguments || arguments.size() > mostArguments) {
            throw new DabcException("usage: " + synopsis());
        }
        return action.run(arguments);
    }
}
