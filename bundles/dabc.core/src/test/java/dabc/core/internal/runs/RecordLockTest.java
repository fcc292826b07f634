package dabc.core.internal.runs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A file that names an owner and is not locked is what another host sees where locks are local. */
class RecordLockTest {
    private static final LockOwner SELF = LockOwner.SELF;
    private static final LockOwner FAR = new LockOwner("lx7", "boot/pid:[1]", 4711, "99");
    private static final FileTime LONG_AGO = FileTime.fromMillis(0);

    @TempDir
    Path folder;

    private Path fileOf(LockOwner owner) throws IOException {
        return Files.writeString(folder.resolve("lock"), owner.line() + "\0\0\0");
    }

    @Test
    void anOwnerOnAnotherHostLivesUntilItsHeartbeatIsOld() throws IOException {
        Path file = Files.move(fileOf(FAR), folder.resolve(".dabc-run-0007.lock"));
        assertThat(RecordLock.holder(file)).contains("process 4711 on lx7");
        Files.setLastModifiedTime(file, LONG_AGO);
        assertThat(RecordLock.holder(file)).isEmpty();

        // The file is watched beside the caller, so the news comes on another thread.
        CompletableFuture<Thread> teller = new CompletableFuture<>();
        RunFolder runs = new RunFolder(folder);
        runs.settle(news -> teller.complete(Thread.currentThread()));
        assertThat(teller).succeedsWithin(Duration.ofMinutes(1)).isNotSameAs(Thread.currentThread());
        assertThat(runs.readAsWritten(runs.recordOf(7)).verdict()).isEqualTo(Verdict.ABORTED);
        assertThat(file).doesNotExist();
    }

    @Test
    void anOwnerOnThisHostIsDeadAsSoonAsItsProcessIs() throws IOException {
        assertThat(RecordLock.holder(fileOf(SELF))).isPresent();
        LockOwner earlierWithThisId = new LockOwner(SELF.host(), SELF.pidSpace(), SELF.pid(), "1");
        assertThat(RecordLock.holder(fileOf(earlierWithThisId))).isEmpty();
        LockOwner inAContainer = new LockOwner(SELF.host(), "boot/pid:[1]", SELF.pid(), "1");
        assertThat(RecordLock.holder(fileOf(inAContainer))).isPresent();
    }

    @Test
    void aHeartbeatFromASlowClockIsSeenBeforeAnythingIsChanged() throws Exception {
        Path file = Files.setLastModifiedTime(fileOf(FAR), LONG_AGO);
        CompletableFuture<String> holder = CompletableFuture.supplyAsync(() -> {
            try {
                return RecordLock.confirmedHolder(file).orElse("nobody");
            } catch (IOException e) {
                return e.toString();
            }
        });
        AtomicLong clockMs = new AtomicLong();
        await().atMost(Duration.ofMinutes(1)).until(() -> {
            Files.setLastModifiedTime(file, FileTime.fromMillis(clockMs.addAndGet(1000)));
            return holder.isDone();
        });
        assertThat(holder).isCompletedWithValue("process 4711 on lx7");
    }

    @Test
    void theHeartbeatNeedsNoRecordToBeWrittenAndEndsAlsoInAFolderThatWasMoved() throws IOException {
        Path data = Files.createDirectory(folder.resolve("data"));
        Path file = folder.resolve("moved/lock");
        try (RecordLock lock = RecordLock.create(data.resolve("lock"))) {
            lock.reserve(1000);
            lock.releaseRoom();
            Files.move(data, folder.resolve("moved"));
            assertThat(LockOwner.parse(Files.readString(file))).contains(SELF);
            Files.setLastModifiedTime(file, LONG_AGO);
            await().atMost(Duration.ofMinutes(1))
                    .until(() -> Files.getLastModifiedTime(file).compareTo(LONG_AGO) > 0);
        }
        assertThat(RecordLock.holder(file)).isEmpty();
    }
}
