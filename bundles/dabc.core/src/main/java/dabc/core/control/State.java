package dabc.core.control;

import dabc.core.Color;

public enum State {
    HALTED("Halted", Color.RED),
    CONFIGURED("Configured", Color.YELLOW),
    READY("Ready", Color.CYAN),
    RUNNING("Running", Color.GREEN),
    FAILURE("Failure", Color.MAGENTA);

    private final String label;
    private final Color color;

    State(String label, Color color) {
        this.label = label;
        this.color = color;
    }

    /** The name that operators and control systems know. */
    public String label() {
        return label;
    }

    public Color color() {
        return color;
    }
}
