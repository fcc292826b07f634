package dabc.mbs;

import java.util.function.Consumer;

/**
 * Lets {@code dabc lmd dump}, {@code dabc events dump} and the control room show a payload in words. Make it a component
 * with a {@code DabcName} such as {@code lmd dump:roc}, so that its bundle is started for them.
 */
public interface SubeventDecoder {
    /** Whether the payload is in this decoder's format. It is asked about every subevent, so look at more than ids. */
    boolean recognizes(SubeventView subevent);

    /** Gives the lines for a subevent that it has recognized. */
    void describe(SubeventView subevent, Consumer<String> lines);
}
