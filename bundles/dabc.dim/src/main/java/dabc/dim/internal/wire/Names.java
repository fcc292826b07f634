package dabc.dim.internal.wire;

import org.jspecify.annotations.Nullable;

/** The names that DIM itself gives a meaning. */
public final class Names {
    public static final String RPC_IN = "/RpcIn";
    public static final String RPC_OUT = "/RpcOut";
    public static final String VERSION_NUMBER = "/VERSION_NUMBER";
    public static final String CLIENT_LIST = "/CLIENT_LIST";
    public static final String EXIT = "/EXIT";
    public static final String NAME_SERVER = "DIS_DNS";
    public static final String BROWSE = NAME_SERVER + "/SERVICE_INFO";
    public static final String KILL_SERVERS = NAME_SERVER + "/KILL_SERVERS";

    private Names() {}

    /** What precedes the suffix; null if the name does not end with it. */
    public static @Nullable String stem(String name, String suffix) {
        return name.endsWith(suffix) ? name.substring(0, name.length() - suffix.length()) : null;
    }
}
