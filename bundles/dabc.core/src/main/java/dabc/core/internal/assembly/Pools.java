package dabc.core.internal.assembly;

import static java.util.Objects.requireNonNull;

import dabc.core.DabcException;
import dabc.core.Gauge;
import dabc.core.Item;
import dabc.core.Key;
import dabc.core.internal.config.Configuration;
import dabc.core.internal.flow.PoolHandle;
import dabc.core.internal.memory.MemoryPool;
import dabc.core.internal.memory.PoolLayout;
import dabc.core.internal.tree.Levels;
import dabc.core.internal.tree.Probe;
import dabc.core.internal.tree.TreeItem;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An assembly's memory pools: laid out from the setup and from the parts' demands, and filled when it opens. */
final class Pools {
    static final int MOST_BUFFERS = 1 << 20;
    static final int LARGEST_HEADER = 1 << 16;
    static final Key<Integer> NUM_INCREMENT = Key.ofInt(
                    "NumIncrement", 0, "Buffers added when the pool runs empty; 0 makes parts wait")
            .range(0, MOST_BUFFERS);

    private static final int USUAL_HEADER = 64;
    private static final Pattern BLOCK_KEY = Pattern.compile("Block_(\\d{1,9})/.*");

    /** Beyond the queues, a part needs buffers to fill and its transports need some to gather into one write. */
    private static final int SPARE_BYTES = 1 << 20;

    private static final int FEWEST_SPARE = 4;
    private static final int MOST_SPARE = 64;

    private static final Key<Integer> BUFFER_SIZE = Key.ofInt(
                    "BufferSize", 0, "The size of the pool's buffers; 0 leaves it to the modules")
            .unit("bytes")
            .range(0, PoolLayout.LARGEST_BLOCK);
    private static final Key<Integer> NUM_BUFFERS = Key.ofInt(
                    "NumBuffers", 0, "How many buffers of each size; 0 leaves it to the modules")
            .range(0, MOST_BUFFERS);
    private static final Key<Integer> ALIGNMENT = Key.ofInt(
                    "Alignment", PoolLayout.CACHE_LINE, "Buffers start at a multiple of this")
            .unit("bytes")
            .range(1, 1 << 21);
    private static final Key<Integer> SIZE_LIMIT = Key.ofInt(
                    "SizeLimitMb", 0, "The most that the pool may hold; 0 for no limit")
            .unit("MiB")
            .atLeast(0);
    private static final Key<Boolean> FIXED =
            Key.ofBoolean("FixedLayout", false, "Never add buffers after DoConfigure");
    private static final Key<Integer> HEADER_SIZE = Key.ofInt(
                    "HeaderSize", USUAL_HEADER, "Room for a header in each buffer")
            .alias("References/HeaderSize")
            .unit("bytes")
            .range(0, LARGEST_HEADER);

    private static final Key<Double> CLEANUP_TIMEOUT =
            Key.ofDouble("CleanupTimeout", -1, "Has no effect: pools shrink at DoHalt");

    /** The original's tuning of what needs none here: references are made on demand. */
    private static final List<String> WITHOUT_EFFECT =
            List.of("References/NumBuffers", "References/NumIncrement", "References/NumSegments");

    private record Request(TreeItem asker, ProcessorHost.Demand demand, int queued, int headerSize) {}

    private record Planned(PoolLayout layout, @Nullable TreeItem item) {}

    private final TreeItem root;
    private final Configuration configuration;
    private final Map<String, List<Request>> waiting = new LinkedHashMap<>();
    private final Map<String, Planned> planned = new LinkedHashMap<>();
    private final Map<String, MemoryPool> open = new ConcurrentHashMap<>();
    private final List<TreeItem> items = new CopyOnWriteArrayList<>();
    private int privatePools;

    Pools(TreeItem root, Configuration configuration) {
        this.root = root;
        this.configuration = configuration;
    }

    /** @param queued how many of the part's buffers can wait in its output queues */
    void request(ProcessorHost host, int queued, int headerSize) {
        for (ProcessorHost.Demand demand : host.demands()) {
            boolean shared = demand.handle().privateBuffers() == 0;
            String name = shared ? demand.handle().name() : host.path() + "#" + ++privatePools;
            waiting.computeIfAbsent(name, unused -> new ArrayList<>())
                    .add(new Request(host.item, demand, queued, headerSize));
        }
    }

    /** Lays out the pools that have been asked for and do not exist yet. It allocates nothing. */
    void plan() {
        for (Map.Entry<String, List<Request>> entry : waiting.entrySet()) {
            if (!open.containsKey(entry.getKey()) && !planned.containsKey(entry.getKey())) {
                planned.put(entry.getKey(), plan(entry.getKey(), entry.getValue()));
            }
        }
    }

    /** Fills the planned pools, and connects all who have asked. */
    void open() {
        plan();
        try {
            planned.forEach(this::fill);
            waiting.forEach((name, requests) ->
                    requests.forEach(each -> each.demand().handle().connect(requireNonNull(open.get(name)))));
            waiting.forEach((name, requests) -> requests.forEach(each -> showSupply(name, each)));
        } finally {
            planned.clear();
            waiting.clear();
        }
    }

    /** Under the name that the original gives it in a control system. */
    private void showSupply(String pool, Request request) {
        String name = NUM_BUFFERS.name() + "." + pool;
        TreeItem asker = request.asker();
        if (asker.kind() == Item.Kind.MODULE
                && request.demand().handle().privateBuffers() == 0
                && asker.parameter(name).isEmpty()) {
            int buffers = Math.toIntExact(requireNonNull(open.get(pool)).blockCount());
            asker.add(
                    new Gauge<>(name, buffers, "buffers", "What the module's pool had when it was filled"),
                    Levels.SETTING);
        }
    }

    private void fill(String name, Planned plan) {
        TreeItem item = plan.item();
        MemoryPool pool;
        try {
            pool = new MemoryPool(name, plan.layout());
        } catch (DabcException e) {
            throw item == null ? e : item.scope().problem(DabcException.describe(e));
        }
        open.put(name, pool);
        if (item != null) {
            item.add(new Probe("Buffers", "buffers", "Buffers in the pool", pool::blockCount), Levels.PORT);
            item.add(
                    new Probe("BuffersInUse", "buffers", "Buffers that are queued or held", pool::blocksInUse),
                    Levels.PORT);
            item.add(new Probe("Bytes", "bytes", "The pool's memory", pool::bytes), Levels.PORT);
        }
    }

    private Planned plan(String name, List<Request> requests) {
        PoolHandle first = requests.get(0).demand().handle();
        if (first.privateBuffers() > 0) {
            int size = PoolLayout.blockSizeFor(first.bufferSize());
            PoolLayout.Blocks blocks = new PoolLayout.Blocks(size, first.privateBuffers(), 0, PoolLayout.CACHE_LINE);
            return new Planned(new PoolLayout(List.of(blocks), USUAL_HEADER, 0, false), null);
        }
        TreeItem item = root.addChild(name, Item.Kind.POOL, configuration.pool(name));
        items.add(item);
        WITHOUT_EFFECT.forEach(key -> item.get(Key.ofDouble(key, 0, "Has no effect")));
        item.addSetting(CLEANUP_TIMEOUT);
        int header = Math.max(
                item.addSetting(HEADER_SIZE).get(),
                requests.stream().mapToInt(Request::headerSize).max().orElse(0));
        long limit = (long) item.addSetting(SIZE_LIMIT).get() << 20;
        return new Planned(
                new PoolLayout(
                        blocks(item, requests),
                        header,
                        limit,
                        item.addSetting(FIXED).get()),
                item);
    }

    private static List<PoolLayout.Blocks> blocks(TreeItem item, List<Request> requests) {
        int flatSize = item.addSetting(BUFFER_SIZE).get();
        Stream.of(NUM_BUFFERS, NUM_INCREMENT, ALIGNMENT).forEach(item::addSetting);
        TreeMap<Integer, String> prefixBySize = new TreeMap<>();
        for (String key : item.scope().section().values().keySet()) {
            Matcher block = BLOCK_KEY.matcher(key);
            if (block.matches()) {
                prefixBySize.put(blockSize(item, Integer.parseInt(block.group(1))), "Block_" + block.group(1) + "/");
            }
        }
        if (flatSize > 0) {
            prefixBySize.putIfAbsent(blockSize(item, flatSize), "");
        }
        // A demand is served by the smallest size that the setup gives, or else brings its own.
        Map<Integer, List<Request>> served = new TreeMap<>();
        prefixBySize.keySet().forEach(size -> served.put(size, new ArrayList<>()));
        for (Request request : requests) {
            int size = blockSize(item, request.demand().handle().bufferSize());
            served.computeIfAbsent(
                            Objects.requireNonNullElse(prefixBySize.ceilingKey(size), size),
                            unused -> new ArrayList<>())
                    .add(request);
        }
        List<PoolLayout.Blocks> all = new ArrayList<>();
        served.forEach((size, those) -> all.add(blocks(item, prefixBySize.getOrDefault(size, ""), size, those)));
        return all;
    }

    private static PoolLayout.Blocks blocks(TreeItem item, String prefix, int size, List<Request> requests) {
        int spare = Math.max(FEWEST_SPARE, Math.min(MOST_SPARE, SPARE_BYTES / size));
        long demanded = requests.stream()
                .mapToLong(each -> each.demand().count() > 0 ? each.demand().count() : each.queued() + spare)
                .sum();
        int count = nested(item, prefix, NUM_BUFFERS);
        int increment = requests.stream()
                .mapToInt(each -> each.demand().increment())
                .reduce(nested(item, prefix, NUM_INCREMENT), Math::max);
        int alignment = nested(item, prefix, ALIGNMENT);
        if (Integer.bitCount(alignment) != 1) {
            throw item.scope().problem("Alignment is " + alignment + ", but must be a power of two");
        }
        return new PoolLayout.Blocks(
                size, count > 0 ? count : (int) Math.min(MOST_BUFFERS, Math.max(demanded, 1)), increment, alignment);
    }

    /** A {@code Block_}'s own value, else the pool's. */
    private static int nested(TreeItem item, String prefix, Key<Integer> key) {
        return item.get(
                Key.ofInt(prefix + key.name(), item.get(key), key.meaning()).range(key.minimum(), key.maximum()));
    }

    private static int blockSize(TreeItem item, int bytes) {
        try {
            return PoolLayout.blockSizeFor(bytes);
        } catch (DabcException e) {
            throw item.scope().problem(DabcException.describe(e));
        }
    }

    /** Drops the private pools of a part that has been closed, unless their buffers are still on their way. */
    void forget(ProcessorHost host) {
        open.entrySet()
                .removeIf(entry -> entry.getKey().startsWith(host.path() + "#")
                        && !entry.getValue().hasUsers()
                        && entry.getValue().blocksInUse() == 0);
    }

    List<String> leaks() {
        return open.values().stream().flatMap(pool -> pool.leaks().stream()).toList();
    }

    void close() {
        items.forEach(TreeItem::remove);
        open.clear();
    }
}
