package dabc.core;

import dabc.core.internal.config.BoundSetting;
import dabc.core.internal.flow.Declarations;
import java.util.List;

/**
 * What modules, transports, devices and applications have in common: settings, parameters and commands. Declare them
 * in field initializers, or in {@link #configure()} if they depend on a setting.
 *
 * <p>A setup finds a part that is annotated {@code @Component(service = Part.class, scope = PROTOTYPE)} and {@link
 * DabcName}.
 */
public abstract class Part {
    static {
        Declarations.setAccessor(part -> part.declarations);
    }

    final Declarations declarations = new Declarations();

    Part() {}

    /** Reads settings and declares what depends on them. It must not touch files, sockets or hardware. */
    public void configure() throws Exception {}

    /** Acquires files, sockets and hardware, at DoConfigure. */
    public void open() throws Exception {}

    /** Gives up everything, buffers included, at DoHalt. It is also called after an {@link #open()} that failed. */
    public void close() throws Exception {}

    /** The part's path in the node, such as {@code Combiner} or, for a transport, {@code Combiner/Input0}. */
    protected final String path() {
        return declarations.host().path();
    }

    protected final Log log() {
        return declarations.log();
    }

    /**
     * The service of this {@link DabcName}, from configure() on. Its bundle is started if need be, and is not updated
     * while this part exists.
     */
    protected final <T> T service(Class<T> type, String name) {
        return declarations.host().service(type, name);
    }

    /** The same for all services of this type whose name begins with the prefix. One that cannot be had is logged. */
    protected final <T> List<T> services(Class<T> type, String prefix) {
        return declarations.host().services(type, prefix);
    }

    protected final <T> Setting<T> setting(Key<T> key) {
        return publish(new BoundSetting<>(key));
    }

    protected final Counter counter(String name, String unit, String meaning) {
        return publish(new Counter(name, unit, meaning));
    }

    /** A counter with a place in the part's {@link Account}. */
    protected final Counter counter(String name, Counter.Kind kind, String unit, String meaning) {
        return publish(new Counter(name, kind, unit, meaning));
    }

    protected final Alarm alarm(String name, String meaning) {
        return publish(new Alarm(name, meaning, log()));
    }

    /** Shows any parameter, such as a {@link Rate} or a {@link Histogram}, under this part. */
    protected final <P extends Parameter> P publish(P parameter) {
        declarations.add(parameter);
        return parameter;
    }

    /** Offers a command. The handler runs on the part's own thread, between its other callbacks. */
    protected final void command(Command command, Command.Handler handler) {
        declarations.add(new Declarations.Offer(command, false, (assembly, arguments) -> handler.run(arguments)));
    }

    /** Offers a command that attaches or detaches transports. The handler does not run on the part's thread. */
    protected final void assemblyCommand(Command command, Command.AssemblyHandler handler) {
        declarations.add(new Declarations.Offer(command, true, handler));
    }
}
