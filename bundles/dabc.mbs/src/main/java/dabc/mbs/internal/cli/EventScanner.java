package dabc.mbs.internal.cli;

import dabc.event.file.EventTools;
import dabc.mbs.EventView;
import dabc.mbs.internal.format.MbsFormat;
import java.util.List;

/** {@link EventTools#scan} with MBS views, for the tests and benchmarks of all modules. */
public final class EventScanner {
    /** Says whether to go on. */
    public interface Visitor {
        boolean visit(EventView event);
    }

    private final Visitor visitor;

    public EventScanner(Visitor visitor) {
        this.visitor = visitor;
    }

    public void scan(List<String> sources) {
        new EventTools(new MbsFormat()).scan(sources, event -> visitor.visit((EventView) event));
    }
}
