package dabc.core;

import static org.assertj.core.api.Assertions.assertThat;

import dabc.core.control.Node;
import dabc.core.control.NodeOptions;
import dabc.core.testing.TestNodes;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PinnedMemoryTest implements PinnedMemory.Pinner<ByteBuffer> {
    private final List<ByteBuffer> pinned = new ArrayList<>();

    @Override
    public ByteBuffer pin(ByteBuffer memory) {
        pinned.add(memory);
        return memory;
    }

    @Override
    public void unpin(ByteBuffer memory) {
        assertThat(pinned.removeIf(each -> each == memory)).isTrue();
    }

    @ParameterizedTest
    @CsvSource({"BUFFER, 4, 1024", "SLAB, 1, 4096"})
    void eachPieceIsPinnedOnceAndBuffersAreFoundInIt(PinnedMemory.Piece piece, int pieces, int bytes) throws Exception {
        PinnedMemory<ByteBuffer> memory = new PinnedMemory<>(piece, this);
        AsyncModule module = new AsyncModule() {
            final Pool pool = privatePool(1024, 4);

            @Override
            public void open() throws IOException {
                memory.pin(pool);
                memory.pin(pool);
                List<Buffer> taken = List.of(pool.take(), pool.take(), pool.take(), pool.take());
                for (Buffer buffer : taken) {
                    byte mark = (byte) (1 + taken.indexOf(buffer));
                    buffer.data().put(100, mark).position(100);
                    assertThat(memory.pieceOf(buffer).get(memory.offsetOf(buffer)))
                            .isEqualTo(mark);
                }
                taken.forEach(Buffer::release);
                assertThat(pinned).hasSize(pieces).allMatch(each -> each.capacity() == bytes);

                Buffer grown = pool.take(5000);
                assertThat(memory.pieceOf(grown)).isSameAs(memory.pieceOf(grown));
                grown.release();
            }
        };
        try (Node node = TestNodes.open(NodeOptions.empty("Test"), List.of())) {
            node.configure(assembly -> assembly.addModule(module, "Module", Values.NONE));
        }

        assertThat(pinned).hasSize(pieces + 1);
        memory.close();
        assertThat(pinned).isEmpty();
    }
}
