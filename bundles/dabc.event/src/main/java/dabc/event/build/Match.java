package dabc.event.build;

/** The inputs whose next fragments make one event. A rule fills it in; it is reused for every event. */
public final class Match {
    final int[] members;
    int count;
    long key;
    boolean stray;

    public Match(int inputs) {
        members = new int[inputs];
    }

    /**
     * Begins an event without members.
     *
     * @param eventKey its place in the run, which does not wrap
     * @param isStray whether its own inputs are at fault for its lack of the others
     */
    public void begin(long eventKey, boolean isStray) {
        count = 0;
        key = eventKey;
        stray = isStray;
    }

    /** Adds an input by its index, which must be above those of the members so far. */
    public void add(int input) {
        members[count++] = input;
    }

    public long key() {
        return key;
    }

    public int count() {
        return count;
    }

    /** The index of the input at this place among the members. */
    public int member(int place) {
        return members[place];
    }
}
