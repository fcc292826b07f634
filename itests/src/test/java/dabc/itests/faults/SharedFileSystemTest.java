package dabc.itests.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dabc.itests.runs.Recorded;
import dabc.itests.support.Places;
import dabc.itests.support.Program;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Stand-ins for Lustre and NFS, in the real processes: a preloaded library answers their locks, and strace their syncs.
 * "Another host" has a name of its own, and gets every lock that it asks for.
 */
class SharedFileSystemTest {
    @TempDir
    static Path libraries;

    @TempDir
    Path folder;

    private Path temporary;

    @BeforeAll
    static void buildLibraries() throws Exception {
        Files.writeString(libraries.resolve("locks.c"), """
                #include <errno.h>
                #include <fcntl.h>
                #include <sys/syscall.h>
                long syscall(long number, ...);
                int answer(int file, int command, long argument) {
                    if (command != F_SETLK && command != F_SETLKW) return syscall(SYS_fcntl, file, command, argument);
                    errno = ERROR;
                    return ERROR ? -1 : 0;
                }
                __asm__(".globl fcntl, fcntl64; .set fcntl, answer; .set fcntl64, answer");
                """);
        String compile = Places.tool("gcc") + " -shared -fPIC locks.c";
        Program.start(
                        libraries,
                        Map.of(),
                        "sh",
                        "-c",
                        compile + " -DERROR=0 -o local.so && " + compile + " -DERROR=ENOLCK -o none.so")
                .expectExit(0);
    }

    @BeforeEach
    void makeTemporaryFolder() throws Exception {
        temporary = Files.createDirectory(folder.resolve("tmp"));
    }

    private Program start(String locks, List<Object> prefix, Object... arguments) {
        return Program.start(
                folder,
                Map.of("LD_PRELOAD", libraries.resolve(locks + ".so").toString(), "TMPDIR", temporary.toString()),
                Stream.of(prefix, List.of(Places.HOME.resolve("bin/dabc")), List.of(arguments))
                        .flatMap(List::stream)
                        .toArray());
    }

    private Program onAnotherHost(Object... arguments) throws InterruptedException {
        String unshare = Places.tool("unshare");
        assumeTrue(Program.start(folder, Map.of(), unshare, "--uts", "true").awaitExit() == 0, "it needs root");
        return start("local", List.of(unshare, "--uts", "sh", "-c", "hostname other && exec \"$@\"", "-"), arguments);
    }

    private Program startRun(String locks) throws Exception {
        Program node = start(locks, List.of(), "run", Recorded.setup(folder, "EventsPerSecond='1000'", "lmd://run"));
        node.awaitOutput("Run 1 is recorded");
        await().atMost(Program.PATIENCE).until(() -> Files.exists(folder.resolve("dabc-run-0001.json")));
        return node;
    }

    /** Gives the one framework cache, and makes it old enough to be cleared away. */
    private Path ageCache() throws Exception {
        try (Stream<Path> caches = Files.list(temporary)) {
            return Files.setLastModifiedTime(caches.findFirst().orElseThrow(), FileTime.fromMillis(0));
        }
    }

    @Test
    void anotherHostLeavesALiveRunAloneWhereLocksAreLocal() throws Exception {
        try (Program node = startRun("local")) {
            Path cache = ageCache();
            assertThat(onAnotherHost("runs", "show").expectExit(0).out()).startsWith("Run 1 is running");
            assertThat(onAnotherHost("run", Recorded.setup(folder, "NumEvents='10'", "lmd://other"))
                            .expectExit(0)
                            .output())
                    .contains("Run 2 is complete")
                    .doesNotContain("left open");
            assertThat(cache).isDirectory();
            node.signal("INT").expectExit(0);
        }
        assertThat(Recorded.record(folder, 1).get("verdict").asText()).isEqualTo("complete");
    }

    @Test
    void anotherHostRecoversOnlyTheFilesThatNoLiveRunWrites() throws Exception {
        // With so low a rate the file does not grow, and the record's lock is in another folder.
        Path setup = Recorded.setup(folder, "EventsPerSecond='0.001'", "lmd://run");
        Files.createDirectory(folder.resolve("records"));
        Files.writeString(setup, Files.readString(setup).replace("<Run>", "<Run><rundir value='records'/>"));
        try (Program node = start("local", List.of(), "run", setup)) {
            node.awaitOutput("Run 1 is recorded");
            Files.copy(folder.resolve("run_0000.lmd"), folder.resolve("copy.lmd"));
            Program recover =
                    onAnotherHost("lmd", "recover", "run_0000.lmd", "copy.lmd").expectExit(1);
            assertThat(recover.err()).contains("run_0000.lmd: it is still being written by process ");
            assertThat(recover.out()).contains("copy.lmd: ", "set the header's count");
            node.signal("KILL").awaitExit();
        }
        assertThat(start("local", List.of(), "lmd", "recover", "run_0000.lmd")
                        .expectExit(0)
                        .out())
                .contains("set the header's count");
    }

    @Test
    void withoutAnyLocksARunStartsAndItsDeathIsSeenAtOnceOnItsHost() throws Exception {
        try (Program node = startRun("none")) {
            Path cache = ageCache();
            assertThat(start("none", List.of(), "runs", "show").expectExit(0).out())
                    .startsWith("Run 1 is running");
            assertThat(cache).isDirectory();
            node.signal("KILL").awaitExit();
        }
        assertThat(start("none", List.of(), "runs", "show").expectExit(0).out()).startsWith("Run 1 is aborted");
        assertThat(temporary).isEmptyDirectory();
    }

    @Test
    void aRunIsCompleteWhereFoldersCannotBeSynced() throws Exception {
        String strace = Places.tool("strace");
        assumeTrue(Program.start(folder, Map.of(), strace, "true").awaitExit() == 0, "tracing is not allowed here");
        Program.start(
                        folder,
                        Map.of(),
                        strace,
                        "--follow-forks",
                        "--seccomp-bpf",
                        "--output=calls",
                        "--trace=fsync,fdatasync",
                        "--trace-path=" + folder,
                        "--inject=fsync,fdatasync:error=EINVAL",
                        Places.HOME.resolve("bin/dabc"),
                        "run",
                        Recorded.setup(folder, "NumEvents='10'", "lmd://run"))
                .expectExit(0);
        assertThat(Files.readString(folder.resolve("calls"))).contains("(INJECTED)");
        assertThat(Recorded.record(folder, 1).get("verdict").asText()).isEqualTo("complete");
    }
}
