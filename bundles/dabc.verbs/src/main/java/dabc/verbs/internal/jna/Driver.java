package dabc.verbs.internal.jna;

import static java.util.Objects.requireNonNull;

import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.SymbolProvider;
import java.io.IOException;
import java.io.InputStream;
import java.lang.invoke.MethodHandles;
import java.util.HashMap;
import java.util.Map;

/** The calls of the data path. They are no symbols of a library, but pointers in each device's context. */
abstract class Driver {
    private static final Map<Map<String, Long>, Driver> BY_TABLE = new HashMap<>();

    abstract int postSend(long qp, long request, long badResult);

    abstract int postRecv(long qp, long request, long badResult);

    abstract int pollCq(long cq, int entries, long completions);

    abstract int reqNotifyCq(long cq, int solicitedOnly);

    static synchronized Driver of(long context) throws IOException {
        Map<String, Long> table = Map.of(
                "postSend", Struct.pointerAt(context + Layout.Context.POST_SEND),
                "postRecv", Struct.pointerAt(context + Layout.Context.POST_RECV),
                "pollCq", Struct.pointerAt(context + Layout.Context.POLL_CQ),
                "reqNotifyCq", Struct.pointerAt(context + Layout.Context.REQ_NOTIFY_CQ));
        Driver driver = BY_TABLE.get(table);
        if (driver == null) {
            driver = bind(new Symbols(table));
            BY_TABLE.put(table, driver);
        }
        return driver;
    }

    /** JNA keeps a library by the text of its options, so this must have the table in its text, as a record does. */
    private record Symbols(Map<String, Long> table) implements SymbolProvider {
        @Override
        public long getSymbolAddress(long library, String name, SymbolProvider parent) {
            return requireNonNull(table.get(name));
        }
    }

    /** Direct mapping, which is five times as fast as a call by pointer, binds a class. So each table gets a copy. */
    private static Driver bind(Symbols symbols) throws IOException {
        try (InputStream code = requireNonNull(Driver.class.getResourceAsStream("DriverCalls.class"))) {
            Class<?> copy = MethodHandles.lookup()
                    .defineHiddenClass(code.readAllBytes(), true)
                    .lookupClass();
            Native.register(
                    copy, NativeLibrary.getInstance(Libraries.VERBS, Map.of(Library.OPTION_SYMBOL_PROVIDER, symbols)));
            return copy.asSubclass(Driver.class).getDeclaredConstructor().newInstance();
        } catch (ReflectiveOperationException e) {
            throw new IOException("the driver's functions cannot be bound: " + e, e);
        }
    }
}
