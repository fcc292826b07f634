package dabc.gui.internal.panel;

import java.util.List;

/**
 * A button as the present state has it, with its sequence.
 *
 * @param whyNot empty if the state allows it
 */
record Action(Kind kind, String meaning, String whyNot, boolean dangerous, List<Stage> stages) {
    enum Kind {
        LAUNCH("launch", "Launch", "process"),
        LAUNCH_SINGLE("launch-single", "Launch single node", "process"),
        CONFIGURE("configure", "Configure", "run"),
        START("start", "Start", "run"),
        STOP("stop", "Stop", "run"),
        HALT("halt", "Halt", "run"),
        EXIT("exit", "Exit", "process"),
        KILL("kill", "Kill", "process"),
        CLEAN_UP("cleanup", "Clean up", "process"),
        SHOW("show", "Show acquisition", "other"),
        TYPE("type", "Type event", "other"),
        COMMAND("command", "MBS command", "other"),
        SCRIPT("script", "Shell script", "other"),
        MBS_SCRIPT("script-mbs", "MBS shell script", "other"),
        SAVE("save", "Save", "other");

        final String id;
        final String label;
        final String group;

        Kind(String id, String label, String group) {
            this.id = id;
            this.label = label;
            this.group = group;
        }

        /** These are the way out of a sequence that hangs, so they cancel it. */
        boolean takesOver() {
            return this == HALT || this == KILL || this == CLEAN_UP;
        }

        /** What ends things ends as many as it can: a step that fails does not hold up the next. */
        boolean persists() {
            return takesOver() || this == EXIT;
        }
    }

    /** A step to take. It looks at the experiment when its turn comes, not when the button is pressed. */
    record Stage(String text, Work work) {}

    interface Work {
        /** Throws {@link dabc.core.DabcException} with the reason if the step fails. */
        void perform(Sequence sequence);
    }

    /** The first of these reasons that is not empty. */
    static String firstOf(String... reasons) {
        for (String reason : reasons) {
            if (!reason.isEmpty()) {
                return reason;
            }
        }
        return "";
    }

    static String when(boolean condition, String reason) {
        return condition ? reason : "";
    }
}
