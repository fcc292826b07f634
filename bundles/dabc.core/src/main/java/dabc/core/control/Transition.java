package dabc.core.control;

import org.jspecify.annotations.Nullable;

/** The state machine's table. One that leads to the present state succeeds without effect. */
public enum Transition {
    CONFIGURE("DoConfigure", State.HALTED, State.CONFIGURED),
    ENABLE("DoEnable", State.CONFIGURED, State.READY),
    START("DoStart", State.READY, State.RUNNING),
    STOP("DoStop", State.RUNNING, State.READY),
    HALT("DoHalt", null, State.HALTED),
    ERROR("DoError", null, State.FAILURE);

    private final String command;
    private final @Nullable State source;
    private final State target;

    Transition(String command, @Nullable State source, State target) {
        this.command = command;
        this.source = source;
        this.target = target;
    }

    /** The name that operators and control systems know. */
    public String command() {
        return command;
    }

    public boolean isAllowedIn(State state) {
        return source == null || source == state;
    }

    public State target() {
        return target;
    }
}
