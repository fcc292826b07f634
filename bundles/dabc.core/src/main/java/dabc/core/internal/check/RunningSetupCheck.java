package dabc.core.internal.check;

import dabc.core.internal.assembly.Catalog;
import dabc.core.internal.node.LocalNode;
import dabc.core.internal.node.RunKeys;
import dabc.core.internal.node.SetupReview;
import dabc.core.internal.runs.Bookkeeper;
import dabc.core.internal.setup.SetupContext;
import dabc.core.internal.tree.TreeItem;
import java.util.List;
import java.util.function.Supplier;

/**
 * The warnings of {@code dabc check} for a node that has been configured. Its own parts show which keys are read, so a
 * sound setup needs no dry run.
 */
public final class RunningSetupCheck implements SetupReview {
    private final LocalNode node;
    private final Catalog catalog;
    private final List<Supplier<List<String>>> classLists;

    /** @param classLists the classes that there are, those first that are cheapest to list */
    public RunningSetupCheck(LocalNode node, Catalog catalog, List<Supplier<List<String>>> classLists) {
        this.node = node;
        this.catalog = catalog;
        this.classLists = classLists;
    }

    @Override
    public List<String> warnings(List<TreeItem> items, boolean complete) throws InterruptedException {
        SetupContext own = node.configuration().context();
        List<SetupContext> others = own.file().contexts().stream()
                .filter(context -> context.index() != own.index())
                .toList();
        Usage usage = new Usage();
        usage.record(node.configuration(), items);
        // Which modules a run function will make is not known.
        if (!complete || (items.size() == 1 && !node.root().get(RunKeys.RUNFUNC).isEmpty())) {
            usage.excuse(own);
        }
        others.forEach(usage::ignore);

        // What this node does not read in the defaults may be meant for another, which only its dry run can tell.
        // Workers leave that to their controller, whose record is theirs too.
        if (Bookkeeper.isWorker(node)) {
            others.forEach(usage::excuse);
        } else if (!others.isEmpty()
                && !leftovers(own, usage, new TransportKeys(catalog, List.of()))
                        .warningLines()
                        .isEmpty()) {
            SetupCheck.recordUsage(others, catalog, usage);
        }
        Findings findings = leftovers(own, usage, new TransportKeys(catalog, classLists));
        UnusedOverrides.report(own.file(), findings);
        return findings.warningLines();
    }

    private static Findings leftovers(SetupContext own, Usage usage, TransportKeys transportKeys) {
        Findings findings = new Findings(own.element().file());
        new Leftovers(usage, findings, transportKeys).report(own.file());
        return findings;
    }
}
