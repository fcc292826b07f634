package dabc.verbs.internal.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** On a made-up sysfs: an InfiniBand adapter with one port down, a RoCE adapter with a VLAN, and one without IP. */
class PortChoiceTest {
    private static final Map<String, String> ADDRESSES =
            Map.of("ib0", "192.0.2.10", "ib1", "192.0.2.11", "eth2", "192.0.2.20", "eth2.7", "192.0.2.27");

    @TempDir
    Path sysfs;

    private List<RdmaPort> ports;

    private void write(String path, String text) throws IOException {
        Files.createDirectories(sysfs.resolve(path).getParent());
        Files.writeString(sysfs.resolve(path), text + "\n");
    }

    @BeforeEach
    void readPorts() throws IOException {
        write("infiniband/mlx4_0/ports/1/state", "1: DOWN");
        write("infiniband/mlx4_0/ports/2/state", "4: ACTIVE");
        write("infiniband/mlx4_0/device/net/ib0/dev_port", "0");
        write("infiniband/mlx4_0/device/net/ib1/dev_port", "1");
        write("infiniband/mlx5_0/ports/1/state", "4: ACTIVE");
        write("infiniband/mlx5_0/ports/1/gid_attrs/ndevs/0", "eth2");
        write("infiniband/mlx5_0/ports/1/gid_attrs/ndevs/1", "eth2.7");
        Files.createDirectory(sysfs.resolve("infiniband/mlx5_0/ports/1/gid_attrs/ndevs/unreadable"));
        write("infiniband/qib0/ports/1/state", "4: ACTIVE");
        ports = RdmaPorts.read(sysfs, name -> List.of(InetAddress.getByName(ADDRESSES.get(name))));
    }

    @ParameterizedTest
    @CsvSource({
        "'', '', 127.0.0.1, mlx4_0:2, 192.0.2.11",
        "'', '', 192.0.2.27, mlx5_0:1, 192.0.2.27",
        "mlx5_0, '', 192.0.2.11, mlx5_0:1, 192.0.2.20",
        "mlx4_0:2, '', 127.0.0.1, mlx4_0:2, 192.0.2.11",
        "'', 192.0.2.27, 192.0.2.11, mlx5_0:1, 192.0.2.27"
    })
    void theSettingsComeFirstThenTheHostThenAnyActivePort(
            String device, String address, String host, String port, String chosen) {
        PortChoice choice = PortChoice.among(ports, device, address, host);
        assertThat(choice.port().name()).isEqualTo(port);
        assertThat(choice.address().getHostAddress()).isEqualTo(chosen);
    }

    @ParameterizedTest
    @CsvSource({
        "mlx4, '', 127.0.0.1, 'VerbsDevice is \"mlx4\", but this machine has mlx4_0:1 (DOWN, 192.0.2.10), mlx4_0:2'",
        "mlx4_0, 192.0.2.20, 127.0.0.1, 'VerbsAddress is \"192.0.2.20\", which is not that of mlx4_0:1'",
        "mlx4_0:1, '', 127.0.0.1, subnet manager",
        "'', '', 192.0.2.10, 'mlx4_0:1 (DOWN, 192.0.2.10) is not ACTIVE'",
        "qib0, '', 127.0.0.1, ib_ipoib"
    })
    void whatCannotBeHadIsNamed(String device, String address, String host, String message) {
        assertThatThrownBy(() -> PortChoice.among(ports, device, address, host)).hasMessageContaining(message);
    }

    @ParameterizedTest
    @CsvSource({"192.0.2.30", "192.0.2.37"})
    void theAddressOfABondOrOfItsVlanIsThatOfTheActiveSlavesPort(String address) throws IOException {
        write("infiniband/mlx4_0/ports/1/state", "4: ACTIVE");
        write("net/ib0/upper_bond0", "");
        write("net/ib0/bonding_slave/state", "backup");
        write("net/ib1/upper_bond0", "");
        write("net/ib1/bonding_slave/state", "active");
        write("net/bond0/upper_bond0.7", "");
        Map<String, List<InetAddress>> addresses = Map.of(
                "bond0", List.of(InetAddress.getByName("192.0.2.30")),
                "bond0.7", List.of(InetAddress.getByName("192.0.2.37")));
        List<RdmaPort> bonded = RdmaPorts.read(sysfs, name -> addresses.getOrDefault(name, List.of()));

        PortChoice choice = PortChoice.among(bonded, "", address, "127.0.0.1");

        assertThat(choice.port().name()).isEqualTo("mlx4_0:2");
        assertThat(choice.port().interfaces()).containsExactly("ib1", "bond0", "bond0.7");
        assertThat(choice.address().getHostAddress()).isEqualTo(address);
    }

    @Test
    void aKernelWithoutRdmaHasNoPorts() throws IOException {
        List<RdmaPort> none = RdmaPorts.read(sysfs.resolve("absent"), name -> List.of());
        assertThatThrownBy(() -> PortChoice.among(none, "", "", "127.0.0.1"))
                .hasMessageStartingWith("no RDMA device was found");
    }
}
