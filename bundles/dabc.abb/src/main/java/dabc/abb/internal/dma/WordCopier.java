package dabc.abb.internal.dma;

import dabc.abb.internal.driver.Mapping;
import dabc.abb.internal.driver.PciDriver;
import dabc.core.Buffer;
import dabc.core.Pool;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** For a board without a DMA engine: the processor copies each word through the mapped BAR. */
public final class WordCopier implements Mover {
    private final PciDriver driver;
    private final boolean reads;
    private @Nullable Mapping mapping;
    private int mappedBar;

    public WordCopier(PciDriver driver, boolean reads) {
        this.driver = driver;
        this.reads = reads;
    }

    @Override
    public void prepare(Pool pool) {}

    @Override
    public void begin(Region region, Buffer segment, int offset, int bytes) throws IOException {
        if (mapping == null || mappedBar != region.bar()) {
            mapping = driver.bar(region.bar());
            mappedBar = region.bar();
        }
        ByteBuffer data = segment.data();
        int onBoard = (int) region.byteAddress();
        int inBuffer = data.position() + offset;
        for (int at = 0; at < bytes; at += Integer.BYTES) {
            if (reads) {
                data.putInt(inBuffer + at, mapping.read(onBoard + at));
            } else {
                mapping.write(onBoard + at, data.getInt(inBuffer + at));
            }
        }
    }

    @Override
    public Progress poll() {
        return Progress.DONE;
    }

    @Override
    public void abort() {}

    @Override
    public void close() {}
}
