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
import java.util.stream.Collectors;
import java.util.stream.IntStream;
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
        Namespace net = own(new Namespace(folder));
        Program sshd = own(Sshd.start(net, folder, "", ""));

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
    void loginsThatAGatewayDropsAreTriedAgain() throws Exception {
        Namespace net = own(new Namespace(folder));
        // The one sshd is the gateway and all the hosts, so a login takes two of its places, one after the other.
        Program sshd = own(Sshd.start(net, folder, "MaxStartups 3", "Port 2222\nHost 127.0.1.*\nProxyJump 127.0.0.1"));
        String contexts = IntStream.rangeClosed(1, 12)
                .mapToObj(
                        "<Context name='N%1$d' host='127.0.1.%1$d'><Run><port value='2222'/></Run></Context>"
                                ::formatted)
                .collect(Collectors.joining());
        Files.writeString(folder.resolve("many.xml"), "<dabc version='1'>" + contexts + "</dabc>");

        Program status = net.start(Map.of(), Example.DABC, "cluster", "status", "many.xml", "--ssh-config=ssh_config");

        assertThat(status.expectExit(3).err().lines())
                .filteredOn(line -> line.endsWith(": does not run"))
                .hasSize(13);
        assertThat(sshd.output()).contains("past MaxStartups");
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
                TaskPlugin=task/affinity
                MpiDefault=none
                SelectType=select/cons_tres
                SelectTypeParameters=CR_CPU
                SchedulerParameters=batch_sched_delay=0
                SlurmdParameters=config_overrides
                ReturnToService=2
                NodeName=daq NodeAddr=127.0.0.1 CPUs=16
                PartitionName=all Nodes=ALL Default=YES State=UP
                PartitionName=daq Nodes=ALL Hidden=YES State=UP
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

        // The real squeue behind a wrapper that talks. It runs as nobody, because root sees hidden partitions anyway.
        net.sh("cp slurm.conf /run/slurm.conf; chmod 644 /run/slurm.conf; chmod 755 /run/munge");
        String path = HostToolsTest.fakeTool(folder, "squeue", """
                echo 'squeue: warning: 4711 is deprecated' >&2
                echo 'Maintenance on Monday'
                for word; do shift; [ "$word" = --me ] && word=--user=root; set -- "$@" "$word"; done
                PATH=${PATH#*:} SLURM_CONF=/run/slurm.conf exec setpriv --reuid=65534 --regid=65534 --clear-groups squeue "$@"
                """);
        Map<String, String> user = Map.of(
                "SLURM_CONF", config.toString(), "PATH", path, "SQUEUE_PARTITION", "all", "SCANCEL_PARTITION", "all");
        Example.copyTo(folder.resolve("bnet.xml"), "<init value='(ulimit -l; nproc) >limits-${Context}'/>");
        Function<String, Program> cluster = action -> net.start(
                user,
                "prlimit",
                "--memlock=4096",
                Example.DABC,
                "cluster",
                action,
                "bnet.xml",
                EVENTS,
                "--slurm",
                "--sbatch=--partition=daq");
        started.push(() -> cluster.apply("kill").awaitExit());
        assertThat(cluster.apply("start").expectExit(0).out()).contains("with 7 tasks");
        awaitEndOfData(folder.resolve("node000_bnet.xml.out"));
        assertThat(cluster.apply("status").expectExit(0).out()).contains("is RUNNING: daq");
        Program again = cluster.apply("start").expectExit(0);
        assertThat(again.out()).contains("runs already, as the Slurm job 1\n");
        assertThat(again.err()).contains("4711 is deprecated");
        // Seven tasks fit into the node's 16 CPUs with two each, and none is bound to a part of the real ones.
        assertThat(net.start(slurm, "scontrol", "show", "job", 1).expectExit(0).out())
                .contains("NumCPUs=14");
        assertThat(folder.resolve("limits-Builder1"))
                .hasContent(net.start(Map.of(), "sh", "-c", "ulimit -H -l; nproc")
                        .expectExit(0)
                        .out());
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
