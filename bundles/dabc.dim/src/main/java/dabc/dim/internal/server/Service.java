package dabc.dim.internal.server;

import dabc.dim.DimCommand;
import dabc.dim.DimValue;
import dabc.dim.internal.wire.Entry;
import dabc.dim.internal.wire.Format;
import dabc.dim.internal.wire.Text;
import dabc.dim.internal.wire.Update;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One registered name: a value to subscribe to, or a command. Any thread may create one; the loop owns it then. */
public final class Service {
    private static final List<DimValue> COMMAND_TEXT = List.of(DimValue.ofText("This is a COMMAND Service"));
    private static final DimValue NO_ANSWER_YET = DimValue.ofText("");

    /** What a command does. */
    interface Action {
        void run(Session sender, DimCommand command);

        default void refused(Session sender) {}
    }

    final String name;
    final Format format;
    final @Nullable Action action;
    final Set<Subscription> subscriptions = new LinkedHashSet<>();

    private final Function<Session, List<DimValue>> current;
    private int id;

    private Service(String name, String format, @Nullable Action action, Function<Session, List<DimValue>> current) {
        this.name = Text.requireName(name);
        this.format = Format.parse(format);
        this.action = action;
        this.current = current;
    }

    /** A service whose new subscribers get the supplied values, one update each. */
    public static Service of(String name, String format, Supplier<List<DimValue>> current) {
        return new Service(name, format, null, session -> current.get());
    }

    public static Service command(String name, String format, Consumer<DimCommand> handler) {
        return action(name, format, (sender, command) -> handler.accept(command));
    }

    static Service action(String name, String format, Action action) {
        return new Service(name, format, action, session -> COMMAND_TEXT);
    }

    /** The output half of an RPC. Old browsers subscribe after they ask, so it starts with their latest answer. */
    static Service answers(String name, String format) {
        return new Service(name, format, null, session -> List.of(session.answers.getOrDefault(name, NO_ANSWER_YET)));
    }

    public boolean hasSubscribers() {
        return !subscriptions.isEmpty();
    }

    /** Sends a value to those who want changes. */
    public void publish(DimValue value) {
        if (hasSubscribers()) {
            Update update = stamp(value);
            for (Subscription subscription : subscriptions) {
                subscription.changed(update);
            }
        }
    }

    List<DimValue> currentFor(Session session) {
        return current.apply(session);
    }

    /** The part of an update that is the same for all subscribers. */
    Update stamp(DimValue value) {
        ByteBuffer data = action == null ? format.trim(value.data()) : value.data();
        return new Update(0, value.time().orElseGet(Instant::now), value.quality(), data);
    }

    void assignId(int id) {
        this.id = id;
    }

    Entry entry() {
        return Entry.of(name, id, action != null, format.text());
    }
}
