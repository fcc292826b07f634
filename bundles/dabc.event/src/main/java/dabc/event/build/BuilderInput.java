package dabc.event.build;

import dabc.core.Counter;
import dabc.event.FragmentSource;

/** One source of a builder, and what the builder knows of it. The builder's thread only. */
public final class BuilderInput {
    final String name;
    final FragmentSource source;
    final Counter missing;

    /** Whether events are built without waiting for it. */
    boolean excluded;

    /** For how many ticks it has had no fragment, whatever the others had. */
    int ticksWithoutData;

    /** Whether it has given a fragment since the last tick. */
    boolean heard;

    /** Whether the alarm names it for holding the others up. */
    boolean silent;

    /** Whether it has been part of an event in this run. */
    boolean begun;

    /** Whether its last fragment said that it has stopped taking data. */
    boolean stopped;

    /** @param missing counts the events that lack it */
    public BuilderInput(String name, FragmentSource source, Counter missing) {
        this.name = name;
        this.source = source;
        this.missing = missing;
    }

    public String name() {
        return name;
    }

    public Counter missing() {
        return missing;
    }

    public FragmentSource source() {
        return source;
    }

    /** For how many of the builder's ticks it has had no fragment, and not ended. */
    public int ticksWithoutData() {
        return ticksWithoutData;
    }

    /** Whether it has been silent for so long that events are built without it. A fragment ends that. */
    public boolean isExcluded() {
        excluded = excluded && !source.hasFragment();
        return excluded;
    }
}
