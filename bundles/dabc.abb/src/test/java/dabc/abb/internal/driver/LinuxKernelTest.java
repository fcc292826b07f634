package dabc.abb.internal.driver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The real system calls, on a plain file. */
class LinuxKernelTest {
    private static final long FIONREAD = 0x541B;

    private final Kernel kernel = new LinuxKernel();
    private Path file;

    @BeforeEach
    void makeFile(@TempDir Path folder) throws IOException {
        file = Files.write(folder.resolve("fpga0"), new byte[5000]);
    }

    @Test
    void ioctlPassesAStructByPointerAndByAddress() throws IOException {
        int descriptor = kernel.open(file.toString());
        ByteBuffer struct = ByteBuffer.allocateDirect(8).order(ByteOrder.nativeOrder());
        kernel.ioctl(descriptor, FIONREAD, struct);
        kernel.ioctl(descriptor, FIONREAD, kernel.addressOf(struct.slice(4, 4)));
        kernel.close(descriptor);

        assertThat(struct.getInt(0)).isEqualTo(5000);
        assertThat(struct.getInt(4)).isEqualTo(5000);
    }

    @Test
    void aMappingIsSharedAndCannotBeUsedAfterItsEnd() throws IOException {
        int descriptor = kernel.open(file.toString());
        Mapping mapping = kernel.mmap(descriptor, 4096);
        mapping.write(8, 0x04030201);
        assertThat(mapping.read(8)).isEqualTo(0x04030201);
        mapping.unmap();
        kernel.close(descriptor);

        assertThat(Files.readAllBytes(file)).startsWith(0, 0, 0, 0, 0, 0, 0, 0, 1, 2, 3, 4);
        assertThatThrownBy(() -> mapping.read(8)).isInstanceOf(IndexOutOfBoundsException.class);
    }

    @Test
    void aFileThatIsMissingLockedOrNoBoardIsNamed() throws IOException {
        assertThatThrownBy(() -> PciDriver.open(kernel, file + "9"))
                .hasMessageContaining("cannot open " + file + "9: No such file or directory");

        int other = kernel.open(file.toString());
        assertThat(kernel.tryLock(other)).isTrue();
        assertThatThrownBy(() -> PciDriver.open(kernel, file.toString())).hasMessageContaining(file + " is in use");
        kernel.close(other);

        assertThatThrownBy(() -> PciDriver.open(kernel, file.toString()))
                .hasMessageContaining(file + " is not a board of pciDriver");
    }
}
