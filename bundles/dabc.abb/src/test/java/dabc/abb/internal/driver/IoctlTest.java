package dabc.abb.internal.driver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dabc.abb.internal.driver.Ioctl.BoardInfo;
import dabc.abb.internal.driver.Ioctl.ScatterList;
import dabc.abb.internal.driver.Ioctl.UserHandle;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class IoctlTest {
    @Test
    void theRequestsHaveTheDriversNumbers() {
        assertThat(Stream.of(Ioctl.values()).collect(Collectors.toMap(Ioctl::name, request -> request.number)))
                .isEqualTo(Map.of(
                        "MMAP_MODE", 0x70A0L,
                        "MMAP_AREA", 0x70A1L,
                        "UMEM_SGMAP", 0xC00870A5L,
                        "UMEM_SGUNMAP", 0x400870A6L,
                        "UMEM_SGGET", 0xC00870A7L,
                        "UMEM_SYNC", 0x400870A8L,
                        "WAITI", 0x70A9L,
                        "PCI_INFO", 0xC00870ACL,
                        "CLEAR_IOQ", 0x70ADL));
    }

    @Test
    void numbersAndLayoutsAreThoseOfTheReferenceSheet() throws IOException {
        for (Ioctl request : Ioctl.values()) {
            List<String> row = row(request);
            int column = List.of(row.get(0).split("; ")).indexOf(request.name());
            assertThat(Long.decode(row.get(1).split("; ")[column])).isEqualTo(request.number);
        }
        assertThat(row(Ioctl.UMEM_SGMAP).get(2))
                .contains(
                        UserHandle.BYTES + " bytes",
                        "address @" + UserHandle.ADDRESS + ",",
                        "size @" + UserHandle.SIZE + ",",
                        "handle @" + UserHandle.HANDLE + ",")
                .endsWith("direction @" + UserHandle.DIRECTION);
        assertThat(row(Ioctl.UMEM_SGGET).get(2))
                .contains(
                        ScatterList.BYTES + " bytes",
                        "handle @" + ScatterList.HANDLE + ",",
                        "kind @" + ScatterList.KIND + " ",
                        "count @" + ScatterList.COUNT + " ",
                        "pointer @" + ScatterList.ENTRIES + " ");
        assertThat(row(Ioctl.PCI_INFO).get(2))
                .contains(BoardInfo.BYTES + " bytes", "starts @" + BoardInfo.BAR_STARTS + ";")
                .endsWith("lengths @" + BoardInfo.BAR_LENGTHS);
    }

    private static List<String> row(Ioctl request) throws IOException {
        Path sheet = Path.of(System.getProperty("dabc.root"), "../shared/spec/abb.md");
        assumeTrue(Files.exists(sheet), "the reference material is not at " + sheet);
        return Files.readAllLines(sheet).stream()
                .filter(line -> line.startsWith("| "))
                .map(line -> List.of(line.substring(2).split(" \\| ?")))
                .filter(cells -> cells.get(0).contains(request.name()))
                .findFirst()
                .orElseThrow();
    }
}
