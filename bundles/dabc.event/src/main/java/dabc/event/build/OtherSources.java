package dabc.event.build;

/** What a {@link NumberTracker} knows of the sources that its own is built with. The view may lag behind. */
public interface OtherSources {
    int count();

    SourcePosition get(int index);

    /** The key up to which events have been built without waiting for this source; anything below its own if none. */
    long builtUpTo();
}
