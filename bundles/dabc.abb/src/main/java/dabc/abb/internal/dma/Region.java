package dabc.abb.internal.dma;

/** A part of a board's address space. Setups and commands give its address in 32-bit words. */
public record Region(int bar, long addressWords, int bytes) {
    public long byteAddress() {
        return addressWords * Integer.BYTES;
    }

    @Override
    public String toString() {
        return String.format("%d bytes at word 0x%X of BAR %d", bytes, addressWords, bar);
    }
}
