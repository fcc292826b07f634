package dabc.core;

/** Something that a control system can show. One thread updates it; any thread may read it. */
public abstract class Parameter {
    private final String name;
    private final String meaning;
    private volatile int level = 1;

    protected Parameter(String name, String meaning) {
        this.name = name;
        this.meaning = meaning;
    }

    public final String name() {
        return name;
    }

    public final String meaning() {
        return meaning;
    }

    /** A control system publishes the parameters whose level is at most {@code parslevel}. */
    public final int level() {
        return level;
    }

    public final void setLevel(int value) {
        level = value;
    }

    public abstract Reading read();

    /** Takes over what the parameter of the same name held, when a module is replaced in mid-run. */
    public void continueFrom(Parameter previous) {}
}
