package dabc.core.internal.check;

import dabc.core.DabcException;
import dabc.core.Item;
import dabc.core.Parameter;
import dabc.core.Setting;
import dabc.core.control.RunFunction;
import dabc.core.internal.assembly.Catalog;
import dabc.core.internal.config.SetupException;
import dabc.core.internal.node.LauncherKeys;
import dabc.core.internal.node.LocalNode;
import dabc.core.internal.node.Plan;
import dabc.core.internal.setup.Element;
import dabc.core.internal.setup.Entry;
import dabc.core.internal.setup.SetupContext;
import dabc.core.internal.setup.SetupFile;
import dabc.core.internal.tree.TreeItem;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Makes each context of a setup in a dry run, and compares what its parts asked for with what the file says. */
public final class SetupCheck {
    private final Catalog catalog;
    private final Findings findings;
    private final Usage usage;
    private final PortClashes ports;
    private final List<String> values = new ArrayList<>();

    /** @param classes names all classes that there are */
    public SetupCheck(SetupFile file, String fileName, Catalog catalog, Supplier<List<String>> classes)
            throws InterruptedException {
        this(fileName, catalog, new Usage());
        checkAll(file.contexts());
        new Leftovers(usage, findings, new TransportKeys(catalog, List.of(classes))).report(file);
        UnusedOverrides.report(file, findings);
    }

    private SetupCheck(String fileName, Catalog catalog, Usage usage) {
        this.catalog = catalog;
        this.usage = usage;
        findings = new Findings(fileName);
        ports = new PortClashes(findings);
    }

    private void checkAll(List<SetupContext> contexts) throws InterruptedException {
        for (SetupContext context : contexts) {
            try {
                check(context);
            } catch (DabcException e) {
                findings.error(context.element(), DabcException.describe(e));
                usage.excuse(context);
            }
        }
    }

    /** Only notes what these contexts ask for. Their errors are for their own nodes to report. */
    static void recordUsage(List<SetupContext> contexts, Catalog catalog, Usage usage) throws InterruptedException {
        new SetupCheck("", catalog, usage).checkAll(contexts);
    }

    public List<Findings.Finding> findings() {
        return findings.byLine();
    }

    /** Each context's settings, and where they came from. */
    public List<String> values() {
        return values;
    }

    private void check(SetupContext context) throws InterruptedException {
        values.add("Context " + context.index() + ": " + context.name() + " on " + context.host());
        boolean loaded = loadLibraries(context);
        Consumer<SetupException> badValues =
                problem -> findings.error(context.element(), DabcException.describe(problem));
        try (LocalNode node = LocalNode.forDryRun(context, catalog, badValues)) {
            LauncherKeys.ALL.forEach(node.root()::get);
            if (!loaded) {
                usage.excuse(context);
                list(node.root());
                return;
            }
            boolean hasRunFunction = hasRunFunction(node, context);
            node.plan(null, plan -> inspect(node, plan, hasRunFunction));
        }
    }

    private boolean loadLibraries(SetupContext context) {
        boolean all = true;
        for (Entry library : context.libraries()) {
            values.add(line("lib", library.text(), library.source().location()));
            try {
                catalog.load(library.text());
            } catch (DabcException e) {
                findings.error(library.source(), DabcException.describe(e));
                all = false;
            }
        }
        return all;
    }

    private boolean hasRunFunction(LocalNode node, SetupContext context) {
        try {
            Optional<Catalog.Lease<RunFunction>> function = node.runFunction();
            function.ifPresent(Catalog.Lease::close);
            return function.isPresent();
        } catch (DabcException e) {
            findings.error(context.element(), DabcException.describe(e));
            return true;
        }
    }

    private boolean inspect(LocalNode node, Plan plan, boolean hasRunFunction) {
        SetupContext context = node.configuration().context();
        List<TreeItem> items = Stream.concat(
                        node.root().walk(), plan.root().walk().skip(1))
                .map(TreeItem.class::cast)
                .toList();
        plan.failure().ifPresent(failure -> findings.error(context.element(), DabcException.describe(failure)));
        for (Plan.Warning warning : plan.warnings()) {
            Optional<Element> place = items.stream()
                    .filter(item -> item.path().equals(warning.source()))
                    .flatMap(item -> item.scope().section().element().stream())
                    .findFirst();
            findings.warn(place.orElse(context.element()), warning.text());
        }
        usage.record(node.configuration(), items);
        // Which modules a run function makes is not known until it runs.
        if (plan.failure().isPresent()
                || (hasRunFunction && plan.root().children().isEmpty())) {
            usage.excuse(context);
        }
        items.forEach(item -> ports.add(context, item));
        list(node.root());
        plan.root().children().forEach(this::list);
        Stream.of("Run", "User")
                .forEach(tag -> context.section(tag).forEach((key, entry) -> {
                    if (tag.equals("User") || node.parameter(key).isEmpty()) {
                        values.add(line(
                                tag.equals("User") ? "User/" + key : key,
                                entry.text(),
                                entry.source().location()));
                    }
                }));
        return true;
    }

    private void list(Item tree) {
        tree.walk().forEach(item -> {
            if (!item.className().isEmpty()) {
                values.add("  " + item.path() + ": " + item.className());
            }
            for (Parameter parameter : item.parameters()) {
                if (parameter instanceof Setting<?> setting) {
                    values.add(
                            line(TreeItem.pathOf(item, setting), setting.get().toString(), setting.origin()));
                }
            }
        });
    }

    private static String line(String path, String value, String origin) {
        return "  " + path + " = " + value + "  (from " + origin + ")";
    }
}
