package dabc.dim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dabc.dim.internal.net.Hosts;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DimSettingsTest {
    @Test
    void readsTheVariables() {
        DimSettings settings = DimSettings.fromEnvironment(Map.of(
                "DIM_DNS_NODE", "localhost, 127.0.0.2:77",
                "DIM_DNS_PORT", "2600",
                "DIM_HOST_NODE", "daq1",
                "DIM_DNS_ACCEPTED_NODES", "a,b",
                "DIM_DNS_ACCEPTED_DOMAINS", "c",
                "DIM_KEEPALIVE_TMOUT", "30",
                "DIM_WRITE_TMOUT", "9"));
        assertThat(settings.nameServers()).map(Hosts::describe).containsExactly("localhost:2600", "127.0.0.2:77");
        assertThat(settings.nodeName()).isEqualTo("daq1");
        assertThat(settings.acceptedNodes()).containsExactly("a", "b");
        assertThat(settings.acceptedDomains()).containsExactly("c");
        assertThat(settings.keepAlive()).hasSeconds(30);
        assertThat(settings.writeTimeout()).hasSeconds(9);
    }

    @Test
    void defaultsToLoopbackAndNoNameServer() {
        DimSettings settings = DimSettings.fromEnvironment(Map.of("DIM_DNS_PORT", ""));
        assertThat(settings.bindAddress().isLoopbackAddress()).isTrue();
        assertThat(settings.nameServerPort()).isEqualTo(2505);
        assertThatThrownBy(() -> DimClient.open(settings)).hasMessageContaining("DIM_DNS_NODE");
        assertThatThrownBy(() -> DimServer.open("S", settings)).hasMessageContaining("DIM_DNS_NODE");
    }

    @ParameterizedTest
    @CsvSource({"DIM_DNS_PORT,x", "DIM_DNS_PORT,70000", "DIM_DNS_NODE,a:b", "DIM_DNS_NODE,a:99999", "DIM_WRITE_TMOUT,0"
    })
    void namesTheVariableThatIsWrong(String name, String value) {
        assertThatThrownBy(() -> DimSettings.fromEnvironment(Map.of(name, value)))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageStartingWith(name + "=" + value);
    }
}
