package dabc.core.internal.node;

import dabc.core.Key;
import java.util.List;

/** The keys of a setup's {@code Run} section that say where and how its processes start, and how they meet. */
public final class LauncherKeys {
    private static final int LAST_PORT = 65_535;

    public static final Key<String> USER =
            Key.ofText("user", "", "The account for ssh").alias("ssh_user");
    public static final Key<Integer> PORT = Key.ofInt("port", 0, "The port for ssh; 0 leaves it to ssh")
            .alias("ssh_port")
            .range(0, LAST_PORT);
    public static final Key<Integer> TIMEOUT = Key.ofInt(
                    "timeout", 0, "How long ssh may take to connect; 0 leaves it to ssh")
            .alias("ssh_timeout")
            .unit("s")
            .atLeast(0);
    public static final Key<String> INIT = Key.ofText("init", "", "Shell text that runs before a start and a test")
            .alias("ssh_init");
    public static final Key<String> TEST =
            Key.ofText("test", "", "Shell text that runs in a test").alias("ssh_test");
    public static final Key<String> DEBUGGER = Key.ofText("debugger", "", "Shell text in front of dabc_run");
    public static final Key<String> WORK_DIR =
            Key.ofText("workdir", "", "The node's working directory; by default the launcher's");
    public static final Key<String> SYSTEM_DIR = Key.ofText("DABCSYS", "", "The installation on the node's host");
    public static final Key<String> USER_DIR =
            Key.ofText("DABCUSERDIR", "", "The folder whose deploy/ holds further plug-ins");
    public static final Key<String> LIBRARY_PATH =
            Key.ofText("LD_LIBRARY_PATH", "", "Further folders with native libraries");
    public static final Key<Boolean> COPY_SETUP =
            Key.ofBoolean("copycfg", false, "Copy the setup file to the node's host");
    public static final Key<String> OTHER_SETUP =
            Key.ofText("config", "", "Start the node from this setup file instead");
    public static final Key<Integer> OTHER_CONTEXT =
            Key.ofInt("configid", 0, "The context's place in that file").atLeast(0);
    public static final Key<String> DNS_NODE = Key.ofText("DIM_DNS_NODE", "", "The host of the DIM name server");
    public static final Key<Integer> DNS_PORT =
            Key.ofInt("DIM_DNS_PORT", 0, "Its port; 0 for the usual one").range(0, LAST_PORT);

    public static final List<Key<?>> ALL = List.of(
            Key.ofBoolean("ctrl", true, "Whether the context is a member of the cluster; if not, it runs by itself")
                    .alias("control"),
            Key.ofText("sockethost", "", "The address by which the other nodes reach this one"),
            USER,
            PORT,
            TIMEOUT,
            INIT,
            TEST,
            DEBUGGER,
            WORK_DIR,
            SYSTEM_DIR,
            USER_DIR,
            LIBRARY_PATH,
            COPY_SETUP,
            OTHER_SETUP,
            OTHER_CONTEXT,
            DNS_NODE,
            DNS_PORT);

    private LauncherKeys() {}
}
