package dabc.core.internal.describe;

import dabc.core.Application;
import dabc.core.AsyncModule;
import dabc.core.Device;
import dabc.core.Item;
import dabc.core.Key;
import dabc.core.Parameter;
import dabc.core.Part;
import dabc.core.ProcessingModule;
import dabc.core.Processor;
import dabc.core.SetupFunction;
import dabc.core.SyncModule;
import dabc.core.Values;
import dabc.core.internal.assembly.Catalog;
import dabc.core.internal.node.LauncherKeys;
import dabc.core.internal.node.LocalNode;
import dabc.core.internal.node.RunKeys;
import dabc.core.internal.setup.BareSetup;
import dabc.core.internal.setup.SetupFile;
import dabc.core.internal.tree.TreeItem;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** Finds out what a class declares, by making one in a dry run of its own. */
public final class ClassSurvey {
    private static final String SUBJECT = "Subject";
    private static final String CARRIER = "Carrier";
    private static final String PORT = CARRIER + "/Port";

    private final Catalog catalog;

    public ClassSurvey(Catalog catalog) {
        this.catalog = catalog;
    }

    /** A module for transports to sit on. Its second port stays bare, and so shows what any port has. */
    private static final class Carrier extends AsyncModule {
        @Override
        public void configure() {
            duplex("Port", DEFAULT_QUEUE_SIZE);
            duplex("Bare", DEFAULT_QUEUE_SIZE);
            pool("Pool", Key.ofInt("CarrierBufferSize", 1, ""));
        }
    }

    /** The class; for a device, also the transports that it makes. */
    public List<Description> of(String className) throws InterruptedException {
        Class<?> type;
        try (Catalog.Lease<Part> lease = catalog.create(Part.class, className)) {
            type = lease.instance().getClass();
        }
        if (Application.class.isAssignableFrom(type)) {
            try (LocalNode node = LocalNode.forDryRun(BareSetup.withApplication(className), catalog, ignored -> {})) {
                return node.plan(
                        assembly -> {},
                        plan -> whole(className, "application", node.item("App"))
                                .toList());
            }
        }
        if (ProcessingModule.class.isAssignableFrom(type)) {
            String kind = SyncModule.class.isAssignableFrom(type) ? "synchronous module" : "module";
            return survey(
                    assembly -> assembly.createModule(className, SUBJECT, Values.NONE),
                    tree -> whole(className, kind, tree.find(SUBJECT)));
        }
        if (Device.class.isAssignableFrom(type)) {
            return survey(
                    assembly -> {
                        assembly.createDevice(className, SUBJECT, Values.NONE);
                        assembly.attachDevice(PORT, SUBJECT, Values.NONE);
                    },
                    tree -> Stream.concat(
                            whole(className, "device", tree.find("Devices/" + SUBJECT)),
                            Stream.of(transport("A port of " + className, tree))
                                    .filter(port -> !port.settings().isEmpty()
                                            || !port.parameters().isEmpty())));
        }
        return survey(
                assembly -> assembly.attach(PORT, className, Values.NONE),
                tree -> Stream.of(transport(className, tree)));
    }

    /** The node's own keys, and what every module, port and pool has. */
    public List<Description> framework() throws InterruptedException {
        List<Key<?>> run = Stream.of(RunKeys.ON_USE, RunKeys.AT_START, LauncherKeys.ALL)
                .flatMap(List::stream)
                .toList();
        return survey(
                assembly -> {},
                tree -> Stream.of(
                        new Description("Run", "section", List.of(), run, List.of(), List.of()),
                        new Description("Module", "any", List.of(), List.of(Processor.THREAD), List.of(), List.of()),
                        general("Port", tree.find(PORT).orElseThrow()),
                        general("MemoryPool", tree.find("Pools/Pool").orElseThrow())));
    }

    private static Description general(String name, Item item) {
        return Description.of(name, "any", List.of(), item.parameters(), List.of());
    }

    // A part that refuses its defaults, as for want of a file name, has still declared what it got to.
    private List<Description> survey(SetupFunction function, Function<TreeItem, Stream<Description>> reader)
            throws InterruptedException {
        try (LocalNode node = LocalNode.forDryRun(SetupFile.empty(SUBJECT).context(""), catalog, ignored -> {})) {
            return node.plan(
                    assembly -> {
                        assembly.addModule(new Carrier(), CARRIER, Values.NONE);
                        function.assemble(assembly);
                    },
                    plan -> reader.apply(plan.root()).toList());
        }
    }

    private static Stream<Description> whole(String name, String kind, Optional<Item> made) {
        return made.stream()
                .map(item -> Description.of(
                        name,
                        kind,
                        item.children().stream().map(Item::name).toList(),
                        item.parameters().stream()
                                .filter(each -> !each.name().equals(Processor.THREAD.name()))
                                .toList(),
                        item.commands()));
    }

    private static Description transport(String name, TreeItem tree) {
        Item port = tree.find(PORT).orElseThrow();
        Item bare = tree.find(CARRIER + "/Bare").orElseThrow();
        List<Parameter> own = port.parameters().stream()
                .filter(each -> bare.parameter(each.name()).isEmpty())
                .toList();
        return Description.of(name, Description.TRANSPORT, List.of(), own, port.commands());
    }
}
