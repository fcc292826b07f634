package dabc.abb.internal.driver;

import java.io.IOException;

/** Mapped device memory. Each call is one 32-bit access in host order, and none is reordered or left out. */
public interface Mapping {
    int read(int offset);

    void write(int offset, int value);

    void unmap() throws IOException;
}
