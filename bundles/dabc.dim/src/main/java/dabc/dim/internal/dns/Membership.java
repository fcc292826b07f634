package dabc.dim.internal.dns;

import dabc.dim.DimSettings;
import dabc.dim.internal.net.Connection;
import dabc.dim.internal.net.EventLoop;
import dabc.dim.internal.net.Timers;
import dabc.dim.internal.wire.Entry;
import dabc.dim.internal.wire.Limits;
import dabc.dim.internal.wire.Names;
import dabc.dim.internal.wire.Order;
import dabc.dim.internal.wire.Registration;
import dabc.dim.internal.wire.ServerInfo;
import dabc.dim.internal.wire.Text;
import java.net.ProtocolException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** One connection's life as a server: admission, names that come and go, duplicates and the watchdog. */
final class Membership {
    private final EventLoop loop;
    private final Directory directory;
    private final DirectoryServices services;
    private final Connection connection;
    private final Timers.Timer watchdog;
    private @Nullable KnownServer server;
    private boolean isRefused;
    private boolean isOverdue;
    private boolean isInError;

    Membership(EventLoop loop, Directory directory, DirectoryServices services, Connection connection) {
        this.loop = loop;
        this.directory = directory;
        this.services = services;
        this.connection = connection;
        watchdog = loop.timer(this::silent);
    }

    void register(Registration packet) throws ProtocolException {
        if (server == null) {
            server = admit(packet);
        }
        KnownServer member = server;
        if (isRefused || isNamesake(member, packet.entries())) {
            return;
        }
        if (isInError && packet.entries().stream().allMatch(Entry::isRemoval)) {
            member.order(Order.bare(Order.REGISTER_AGAIN));
            return;
        }
        isInError = false;
        isOverdue = false;
        watchdog.arm(loop.timing().watchdog());
        if (!packet.entries().isEmpty()) {
            apply(member, packet.entries());
        }
    }

    void end() {
        watchdog.cancel();
        if (server != null && (directory.delist(server) || isInError)) {
            services.left(server);
        }
    }

    private KnownServer admit(Registration packet) throws ProtocolException {
        ServerInfo info = withFullName(packet);
        if (!Text.isListable(info.name() + info.node())) {
            throw new ProtocolException("garbled server name");
        }
        KnownServer newcomer = new KnownServer(info, connection);
        DimSettings settings = loop.settings();
        if (!Peer.isAccepted(info.node(), settings.acceptedNodes())
                || !Peer.isAccepted(info.node(), settings.acceptedDomains())) {
            isRefused = true;
            loop.log().warn("refused the server " + newcomer.describe() + ": its node is not accepted");
            newcomer.order(Order.bare(Order.NODE_REFUSED));
        }
        return newcomer;
    }

    private static ServerInfo withFullName(Registration packet) {
        ServerInfo info = packet.server();
        if (info.name().length() == ServerInfo.NAME_CHARS) {
            for (Entry entry : packet.entries()) {
                String stem = Names.stem(entry.name(), Names.CLIENT_LIST);
                if (stem != null && stem.startsWith(info.name())) {
                    return info.named(stem);
                }
            }
        }
        return info;
    }

    /** Refuses the whole server if another has its name. C servers send the telling entry in any packet. */
    private boolean isNamesake(KnownServer member, List<Entry> entries) {
        for (Entry entry : entries) {
            KnownServer owner = rivalFor(member, entry);
            String stem = Names.stem(entry.name(), Names.VERSION_NUMBER);
            if (owner != null && owner.info.name().equals(stem)) {
                isRefused = true;
                end();
                loop.log().warn("refused the server " + member.describe() + ": " + owner.describe() + " has its name");
                member.order(new Order(Order.DUPLICATE, Order.WHOLE_SERVER, owner.describe() + " " + entries.size()));
                // A v18 server understands only the bare order.
                member.order(Order.bare(Order.DUPLICATE));
                return true;
            }
        }
        return false;
    }

    private @Nullable KnownServer rivalFor(KnownServer member, Entry entry) {
        KnownServer owner = entry.isRemoval() ? null : directory.ownerOf(entry.name());
        if (owner == null || owner == member) {
            return null;
        }
        Connection old = owner.connection;
        if (old != null && (old.isClosed() || isSameListener(owner, old, member))) {
            old.close("its server has connected anew");
            directory.delist(owner);
            services.left(owner);
            return null;
        }
        return owner;
    }

    // Two live servers cannot share a port, so the older connection is a leftover.
    private boolean isSameListener(KnownServer owner, Connection old, KnownServer member) {
        return owner.info.endpoint().equals(member.info.endpoint())
                && old.remote().getAddress().equals(connection.remote().getAddress());
    }

    private void apply(KnownServer member, List<Entry> entries) throws ProtocolException {
        if (directory.enlist(member)) {
            services.joined(member);
        }
        Map<KnownServer, List<Entry>> clashes = new LinkedHashMap<>();
        for (Entry entry : entries) {
            KnownServer rival = rivalFor(member, entry);
            if (rival != null) {
                clashes.computeIfAbsent(rival, key -> new ArrayList<>()).add(entry);
            } else if (entry.isRemoval()) {
                directory.remove(member, entry.name());
            } else if (!member.entries.containsKey(entry.name())
                    && !entry.name().equals(Registration.END_OF_BATCH)) {
                add(member, entry);
            }
        }
        clashes.forEach((owner, refused) -> reportClash(member, owner, refused));
        services.changed(member);
        if (member.entries.isEmpty()) {
            connection.close("no service is left");
        }
    }

    private void add(KnownServer member, Entry entry) throws ProtocolException {
        if (member.entries.size() >= Limits.NAMES_PER_PEER || directory.isFull()) {
            throw new ProtocolException("too many services");
        }
        if (entry.name().isEmpty() || !Text.isListable(entry.name() + entry.format())) {
            loop.log().warn("skipped '" + entry.name() + "' of " + member.describe() + ": it would garble the lists");
        } else {
            directory.add(member, entry);
        }
    }

    private void reportClash(KnownServer member, KnownServer owner, List<Entry> refused) {
        loop.log()
                .warn("refused " + refused.size() + " names of " + member.describe() + ", such as "
                        + refused.get(0).name() + ": " + owner.describe() + " has them");
        String words =
                refused.stream().map(entry -> " %08X".formatted(entry.word())).collect(Collectors.joining());
        member.order(new Order(Order.DUPLICATE, 0, owner.describe() + " " + refused.size() + words));
    }

    private void silent() {
        KnownServer member = Objects.requireNonNull(server);
        if (!isOverdue) {
            isOverdue = true;
            member.order(Order.bare(Order.REGISTER_AGAIN));
            watchdog.arm(loop.timing().watchdog());
        } else if (directory.delist(member)) {
            isInError = true;
            loop.log().warn("the server " + member.describe() + " has gone silent");
            services.failed(member);
        }
    }
}
