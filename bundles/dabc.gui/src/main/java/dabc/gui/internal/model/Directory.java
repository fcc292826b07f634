package dabc.gui.internal.model;

import static java.util.Objects.requireNonNull;

import dabc.core.DabcException;
import dabc.dim.DimClient;
import dabc.dim.DimEntry;
import dabc.dim.DimHandle;
import dabc.dim.DimListener;
import dabc.dim.DimUpdates;
import dabc.dim.DimValue;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentNavigableMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Follows the name server's list, and subscribes to every service of four fields. Any thread may read. */
final class Directory {
    private static final Duration BROWSE_TIMEOUT = Duration.ofSeconds(5);
    private static final long ROUTINE_MS = 5000;

    /** A server tells its own clients of a new service before the name server has it. */
    private static final long SECOND_LOOK_MS = 700;

    private static final String EXIT = "/EXIT";

    /** What the name server last listed. */
    record Listing(List<String> servers, List<Name> commands, Set<String> names) {}

    final ConcurrentNavigableMap<String, Feed> feeds = new ConcurrentSkipListMap<>();

    private final DimClient client;
    private final BiConsumer<Feed, DimValue> news;
    private final Map<String, DimHandle> subscriptions = new HashMap<>();
    private final Map<String, DimHandle> serviceLists = new HashMap<>();
    private final Set<Feed> changed = ConcurrentHashMap.newKeySet();
    private final AtomicBoolean stale = new AtomicBoolean();
    private volatile Listing listing = new Listing(List.of(), List.of(), Set.of());
    private volatile String trouble = "";
    private @Nullable CompletableFuture<List<DimEntry>> browsing;
    private long dueMs = Long.MIN_VALUE;

    /** @param news gets each update, on DIM's loop */
    Directory(DimClient client, BiConsumer<Feed, DimValue> news) {
        this.client = client;
        this.news = news;
        trigger("DIS_DNS/SERVER_LIST");
    }

    private DimHandle trigger(String name) {
        return client.subscribe(name, DimUpdates.CHANGES, Duration.ZERO, new DimListener() {
            @Override
            public void onValue(DimValue value) {
                refresh();
            }

            @Override
            public void onUnavailable(String reason) {
                refresh();
            }
        });
    }

    void refresh() {
        stale.set(true);
    }

    Listing listing() {
        return listing;
    }

    /** Why the name server cannot be asked; empty if it can. */
    String trouble() {
        return trouble;
    }

    /** Takes in a listing that has arrived, and asks for the next when it is due. The model's thread. */
    void advance(long nowMs) {
        CompletableFuture<List<DimEntry>> asked = browsing;
        if (asked != null && asked.isDone()) {
            browsing = null;
            try {
                take(asked.join());
                trouble = "";
            } catch (CompletionException e) {
                trouble = DabcException.describe(e);
                dueMs = nowMs + SECOND_LOOK_MS;
            }
        }
        if (browsing == null && (stale.get() || nowMs >= dueMs)) {
            dueMs = nowMs + (stale.getAndSet(false) ? SECOND_LOOK_MS : ROUTINE_MS);
            browsing = client.browse("*", BROWSE_TIMEOUT);
        }
    }

    private void take(List<DimEntry> entries) {
        List<String> servers = new ArrayList<>();
        List<Name> commands = new ArrayList<>();
        Set<String> names = new HashSet<>();
        for (DimEntry entry : entries) {
            String full = entry.name();
            names.add(full);
            boolean isCommand = entry.kind() == DimEntry.Kind.COMMAND;
            if (isCommand && full.endsWith(EXIT)) {
                servers.add(full.substring(0, full.length() - EXIT.length()));
            } else if (isCommand) {
                Name.of(full).ifPresent(commands::add);
            } else if (entry.kind() == DimEntry.Kind.SERVICE && !subscriptions.containsKey(full)) {
                Name.of(full).ifPresent(this::subscribe);
            }
        }
        servers.remove("DIS_DNS");
        servers.forEach(server -> serviceLists.computeIfAbsent(server, key -> trigger(key + "/SERVICE_LIST")));
        for (String gone : List.copyOf(serviceLists.keySet())) {
            if (!servers.contains(gone)) {
                requireNonNull(serviceLists.remove(gone)).close();
            }
        }
        Listing next = new Listing(servers, commands, names);
        if (!next.equals(listing)) {
            listing = next;
        }
    }

    private void subscribe(Name name) {
        Feed feed = new Feed(name, (source, value) -> {
            changed.add(source);
            if (value != null) {
                news.accept(source, value);
            }
        });
        try {
            subscriptions.put(name.full(), client.subscribe(name.full(), feed));
            feeds.put(name.full(), feed);
        } catch (IllegalArgumentException notForOurClient) {
            // Another name server may list a name with a tab in it, and that must not hide all the others.
        }
    }

    /** Ends the subscriptions that are no longer listed, as far as the test lets them go. The model's thread. */
    void dropUnlisted(Predicate<Feed> mayGo) {
        for (Feed feed : feeds.values()) {
            if (!listing.names().contains(feed.name.full()) && mayGo.test(feed)) {
                feeds.remove(feed.name.full());
                requireNonNull(subscriptions.remove(feed.name.full())).close();
                changed.add(feed);
            }
        }
    }

    /** The names that have got a value, lost their link or gone since the last call. The model's thread. */
    List<Name> takeChanged() {
        List<Name> names = new ArrayList<>();
        for (Iterator<Feed> each = changed.iterator(); each.hasNext(); ) {
            names.add(each.next().name);
            each.remove();
        }
        return names;
    }

    Optional<Feed> feed(String name) {
        return Optional.ofNullable(feeds.get(name));
    }

    Collection<Feed> below(String prefix) {
        return feeds.subMap(prefix, prefix + Character.MAX_VALUE).values();
    }
}
