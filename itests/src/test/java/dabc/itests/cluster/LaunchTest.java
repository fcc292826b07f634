package dabc.itests.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dabc.itests.support.Places;
import dabc.itests.support.Program;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The cluster example, started by each launcher. */
class LaunchTest {
    private static final String EVENTS = "events=5000";

    @TempDir
    Path folder;

    private final Deque<AutoCloseable> started = new ArrayDeque<>();

    @AfterEach
    void endAll() throws Exception {
        for (AutoCloseable each : started) {
            each.close();
        }
    }

    private <T extends AutoCloseable> T own(T thing) {
        started.push(thing);
        return thing;
    }

    private static String textOf(Path file) throws IOException {
        return Files.exists(file) ? Files.readString(file) : "";
    }

    private static void awaitEndOfData(Path controllerOutput) {
        await().atMost(Program.PATIENCE)
                .untilAsserted(() -> assertThat(textOf(controllerOutput)).containsPattern("(?s)Running.*\\d Ready"));
    }

    @Test
    void theExampleRunsWithOneCommand() throws InterruptedException {
        Program run = own(Program.dabc(folder, "run", Places.HOME.resolve("examples/bnet.xml"), EVENTS))
                .expectExit(0);
        assertThat(run.err()).doesNotContain("ERROR");
        Example.assertWhole(folder, 5000);
    }

    @Test
    void throughARealSshdWithAwkwardNames() throws Exception {
        Stream.of("sshd", "ssh", "ssh-keygen").forEach(Places::tool);
        Namespace net = own(new Namespace(folder));
        net.sh(
                "mkdir /run/sshd; ssh-keygen -q -t ed25519 -N '' -f host_key; ssh-keygen -q -t ed25519 -N '' -f user_key");
        Files.writeString(folder.resolve("sshd_config"), """
                ListenAddress 127.0.0.1:2222
                HostKey %1$s/host_key
                AuthorizedKeysFile %1$s/user_key.pub
                PidFile none
                StrictModes no
                PermitUserRC no
                PasswordAuthentication no
                KbdInteractiveAuthentication no
                """.formatted(folder));
        Files.writeString(
                folder.resolve("known_hosts"), "[127.0.0.1]:2222 " + Files.readString(folder.resolve("host_key.pub")));
        Files.writeString(
                folder.resolve("ssh_config"),
                "IdentityFile %1$s/user_key\nIdentitiesOnly yes\nIdentityAgent none\nUserKnownHostsFile %1$s/known_hosts\n"
                        .formatted(folder));
        Program sshd = own(net.start(Map.of(), "sh", "-c", "exec \"$(command -v sshd)\" -D -e -f sshd_config"));
        sshd.awaitOutput("Server listening");

        Path work = Files.createDirectory(folder.resolve("it's a \"$work\" dir; `x`"));
        String name = "my set'up.xml";
        Example.copyTo(folder.resolve(name), """
                <port value="${ssh}"/><user value="%s"/><timeout value="30"/><copycfg value="true"/><workdir value="%s"/>
                <init value="export JAVA_HOME=%s DABC_JAVA_OPTS=-XX:TieredStopAtLevel=1"/>
                <test value="echo tested ${Context}"/><debugger value="nice -n 0"/>
                """.formatted(
                        System.getProperty("user.name"),
                        work.toString().replace("\"", "&quot;"),
                        System.getProperty("java.home")));
        BiFunction<String, String, Program> runSh = (action, port) -> net.start(
                Map.of(),
                Places.HOME.resolve("bin/run.sh"),
                name,
                action,
                "--ssh-config=ssh_config",
                port,
                EVENTS,
                "file=run_a b'c");
        started.push(() -> runSh.apply("kill", "ssh=2222").awaitExit());

        assertThat(runSh.apply("test", "ssh=2223").expectExit(1).err())
                .contains("Builder3 on 127.0.0.1: ", "refused", "check the context's host, port");
        assertThat(runSh.apply("test", "ssh=2222").expectExit(0).out()).contains("tested Reader2");
        runSh.apply("start", "ssh=2222").expectExit(0);
        awaitEndOfData(work.resolve("node000_" + name + ".out"));
        assertThat(work.resolve("node005_" + name)).hasSameTextualContentAs(folder.resolve(name));
        assertThat(runSh.apply("stop", "ssh=2222").expectExit(0).out().lines())
                .filteredOn(line -> line.endsWith(": stopped"))
                .hasSize(7);

        assertThat(sshd.output()).contains("Accepted publickey");
        assertThat(work.resolve("node005_" + name)).doesNotExist();
        assertThat(work.resolve("run_a b'c_3_0000.lmd")).exists();
        Example.assertWhole(work, 5000);
    }

    @Test
    void throughARealSlurm() throws Exception {
        Stream.of("slurmctld", "slurmd", "munged", "sbatch").forEach(Places::tool);
        Namespace net = own(new Namespace(folder));
        Path config = Files.writeString(folder.resolve("slurm.conf"), """
                ClusterName=test
                SlurmctldHost=daq(127.0.0.1)
                CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
                SlurmUser=root
                AuthInfo=socket=/run/munge/socket
                StateSaveLocation=/run/state
                SlurmdSpoolDir=/run/spool
                ProctrackType=proctrack/linuxproc
                TaskPlugin=task/none
                MpiDefault=none
                SelectType=select/cons_tres
                SelectTypeParameters=CR_CPU
                SchedulerParameters=batch_sched_delay=0
                SlurmdParameters=config_overrides
                ReturnToService=2
                NodeName=daq NodeAddr=127.0.0.1 CPUs=16
                PartitionName=all Nodes=ALL Default=YES State=UP
                """);
        Files.writeString(folder.resolve("hosts"), "127.0.0.1 localhost daq\n");
        // Without any other address, getaddrinfo finds none for loopback either.
        net.sh(
                "mount --bind hosts /etc/hosts; ip address add 192.0.2.1/32 dev lo; mkdir /run/munge /run/state /run/spool; umask 077; head -c 1024 /dev/urandom >/run/munge/key");
        Map<String, String> slurm = Map.of("SLURM_CONF", config.toString());
        own(net.start(
                        slurm,
                        "munged",
                        "--foreground",
                        "--force",
                        "--key-file=/run/munge/key",
                        "--socket=/run/munge/socket",
                        "--pid-file=/run/munge/pid",
                        "--seed-file=/run/munge/seed"))
                .awaitOutput("Created \\d+ work threads");
        own(net.start(slurm, "slurmctld", "-D"));
        own(net.start(slurm, "slurmd", "-D"));
        await().atMost(Program.PATIENCE)
                .until(() ->
                        net.start(slurm, "sinfo", "--noheader", "--format=%T").awaitExit() == 0);

        Example.copyTo(folder.resolve("bnet.xml"), "");
        Function<String, Program> cluster =
                action -> net.start(slurm, Example.DABC, "cluster", action, "bnet.xml", EVENTS, "--slurm");
        started.push(() -> cluster.apply("kill").awaitExit());
        assertThat(cluster.apply("start").expectExit(0).out()).contains("with 7 tasks");
        awaitEndOfData(folder.resolve("node000_bnet.xml.out"));
        assertThat(cluster.apply("status").expectExit(0).out()).contains("is RUNNING: daq");
        cluster.apply("stop").expectExit(0);
        cluster.apply("status").expectExit(3);
        assertThat(textOf(folder.resolve("node003_bnet.xml.out"))).contains("Halted");
        Example.assertWhole(folder, 5000);
    }

    @Test
    void onlyTheSetupsOwnProcessesAreSignalled() throws Exception {
        for (String name : List.of("mine.xml", "other.xml")) {
            Files.writeString(folder.resolve(name), "<dabc version=\"1\"><Context name=\"Idle\"/></dabc>");
            started.push(() -> Program.dabc(folder, "cluster", "kill", name).awaitExit());
        }
        String nameServer = own(Program.dabc(folder, "dns", "--port", 0)).awaitOutput("DIM name server: .*:(\\d+)$");
        BiFunction<String, String, Program> script = (name, action) -> Program.start(
                folder,
                Map.of("DIM_DNS_PORT", nameServer),
                Places.HOME.resolve("bin/" + name),
                Places.HOME,
                folder,
                "mine.xml",
                "127.0.0.1",
                "gui",
                action);
        long mine = Long.parseLong(
                script.apply("dabcstartup.sh", "").expectExit(0).awaitOutput("started as process (\\d+)"));
        String other = Program.dabc(folder, "cluster", "start", "other.xml")
                .expectExit(0)
                .awaitOutput("started as process (\\d+)");
        assertThat(script.apply("dabcstartup.sh", "").expectExit(0).out()).contains("runs already, as process " + mine);
        Path idFile;
        try (Stream<Path> files = Files.list(folder)) {
            idFile = files.filter(file -> file.toString().endsWith(".pid") && contains(file, mine))
                    .findFirst()
                    .orElseThrow();
        }
        assertThat(script.apply("dabcshutdown.sh", "stop").expectExit(0).out()).contains("stopped");

        // A stale id that has passed to a node of another setup.
        Files.writeString(idFile, other);
        assertThat(script.apply("dabcshutdown.sh", "kill").expectExit(0).out()).contains("did not run");
        Program.dabc(folder, "cluster", "status", "mine.xml").expectExit(3);
        assertThat(Program.dabc(folder, "cluster", "status", "other.xml")
                        .expectExit(0)
                        .out())
                .contains("runs as process " + other);
    }

    private static boolean contains(Path file, long pid) {
        try {
            return Files.readString(file).strip().equals(Long.toString(pid));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Test
    void aMissingWorkdirIsNamedAndTheLoginScriptFindsTheInstallation() throws Exception {
        Files.writeString(
                folder.resolve("s.xml"),
                "<dabc version=\"1\"><Context name=\"A\"><Run><workdir value=\"/no such\"/></Run></Context></dabc>");
        Program test = Program.start(
                folder,
                Map.of(),
                Places.tool("bash"),
                "-c",
                ". \"$1\" && run.sh s.xml test",
                "-",
                Places.HOME.resolve("bin/dabclogin.sh"));
        assertThat(test.expectExit(12).err()).isEqualTo("A on localhost: the workdir /no such is missing\n");
    }
}
