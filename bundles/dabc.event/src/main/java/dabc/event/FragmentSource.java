package dabc.event;

/** One source's fragments, in the order in which it gave them. One thread uses it. */
public interface FragmentSource {
    /** Why {@link #lookAhead} shows no more fragments. */
    enum Horizon {
        /** More may yet arrive. */
        OPEN,
        /** There is nothing more to be seen, however long one waits. */
        END,
        /** The memory for looking ahead is used up. */
        FULL
    }

    /** Whether there is a fragment now. It stays the same until it is consumed. */
    boolean hasFragment();

    /** The fragment that {@link #hasFragment()} found. */
    Event fragment();

    void consume();

    /** Whether all fragments have been consumed, and no more will come. */
    boolean hasEnded();

    /** Tries to see so many fragments after the present one, and says how many it sees. That may be more. */
    int lookAhead(int wanted);

    /** The number of the fragment so many places after the present one, from 1 to what {@link #lookAhead} gave. */
    long numberAhead(int places);

    /** What limited the last {@link #lookAhead}, if it saw fewer than were wanted. */
    Horizon horizon();
}
