package dabc.core.internal.memory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dabc.core.Buffer;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class MemoryPoolTest {
    private static final Holder OWNER = () -> "Owner";

    private static MemoryPool pool(int count, int increment, long limit, boolean fixed) {
        return new MemoryPool(
                "P", new PoolLayout(List.of(new PoolLayout.Blocks(256, count, increment, 64)), 16, limit, fixed));
    }

    @Test
    void growsByItsIncrementUpToItsLimitAndThenTellsOfAReturn() {
        MemoryPool pool = pool(1, 2, 1024, false);
        AtomicInteger refills = new AtomicInteger();
        pool.addUser(refills::incrementAndGet);

        List<PooledBuffer> all = Stream.generate(() -> pool.take(100, OWNER))
                .takeWhile(Objects::nonNull)
                .limit(10)
                .toList();
        assertThat(all).hasSize(4);
        assertThat(refills).hasValue(0);

        all.get(0).release();
        assertThat(refills).hasValue(1);
        assertThat(pool.take(100, OWNER).size()).isEqualTo(100);
    }

    @Test
    void aLargerBufferIsMadeOnDemandUnlessTheLayoutIsFixed() {
        assertThat(pool(1, 0, 0, false).take(5000, OWNER).data().capacity()).isEqualTo(8192);
        assertThatThrownBy(() -> pool(1, 0, 0, true).take(5000, OWNER)).hasMessageContaining("FixedLayout");
        assertThatThrownBy(() -> pool(1, 0, 4096, false).take(5000, OWNER)).hasMessageContaining("SizeLimitMb");
    }

    @Test
    void memoryGoesBackWhenItsLastReferenceIsReleased() {
        MemoryPool pool = pool(2, 0, 0, true);
        Buffer first = pool.take(16, OWNER);
        first.data().putInt(4, 42);
        first.header().limit(4).putInt(0, 7);
        first.append(pool.take(10, OWNER));
        Buffer twin = first.share();
        Buffer slice = first.slice(4, 4);

        first.release();
        assertThat(twin.size()).isEqualTo(26);
        assertThat(twin.header().getInt()).isEqualTo(7);
        twin.release();
        assertThat(pool.blocksInUse()).isEqualTo(1);
        assertThat(slice.isShared()).isFalse();
        assertThat(slice.data().getInt()).isEqualTo(42);
        slice.release();
        assertThat(pool.blocksInUse()).isZero();
        assertThat(pool.take(1, OWNER).header().remaining()).isZero();
    }

    @Test
    void noBlockIsEverGivenToTwoThreads() throws Exception {
        MemoryPool pool = pool(3, 0, 0, true);
        ExecutorService threads = Executors.newFixedThreadPool(4);
        List<Callable<Integer>> tasks = IntStream.range(0, 4)
                .<Callable<Integer>>mapToObj(id -> () -> {
                    int clashes = 0;
                    for (int i = 0; i < 200_000; i++) {
                        Buffer buffer = pool.take(8, OWNER);
                        if (buffer != null) {
                            buffer.data().putInt(0, id);
                            Buffer twin = buffer.share();
                            buffer.release();
                            clashes += twin.data().getInt(0) == id ? 0 : 1;
                            twin.release();
                        }
                    }
                    return clashes;
                })
                .toList();

        for (Future<Integer> clashes : threads.invokeAll(tasks)) {
            assertThat(clashes.get()).isZero();
        }
        threads.shutdown();
        assertThat(Stream.generate(() -> pool.take(8, OWNER))
                        .takeWhile(Objects::nonNull)
                        .limit(10))
                .hasSize(3);
    }
}
