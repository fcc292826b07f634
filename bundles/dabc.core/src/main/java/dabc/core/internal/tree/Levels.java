package dabc.core.internal.tree;

/** The visibility levels that parameters get unless their part chooses one, as in the original. */
public final class Levels {
    public static final int MAIN = 1;
    public static final int PORT = 3;
    public static final int SETTING = 5;

    private Levels() {}
}
