package dabc.gui.internal.model;

import static org.assertj.core.api.Assertions.assertThat;

import dabc.dim.DimClient;
import dabc.dim.DimEntry;
import dabc.dim.DimNameServer;
import dabc.dim.DimSettings;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class DirectoryTest {
    /** Our own name server would refuse the odd name, so the listing is made up. */
    private static DimClient listing(DimClient real, String... names) {
        List<DimEntry> entries = Stream.of(names)
                .map(name -> new DimEntry(name, "C", DimEntry.Kind.SERVICE))
                .toList();
        return (DimClient) Proxy.newProxyInstance(
                DimClient.class.getClassLoader(), new Class<?>[] {DimClient.class}, (proxy, method, arguments) -> {
                    try {
                        return method.getName().equals("browse")
                                ? CompletableFuture.completedFuture(entries)
                                : method.invoke(real, arguments);
                    } catch (InvocationTargetException e) {
                        throw e.getCause();
                    }
                });
    }

    @Test
    void aNameThatCannotBeAskedForHidesNoOther() throws IOException {
        try (DimNameServer server = DimNameServer.open(DimSettings.defaults().withNameServerPort(0));
                DimClient real = DimClient.open(DimSettings.defaults()
                        .withNameServers("127.0.0.1:" + server.address().getPort()))) {
            Directory directory = new Directory(listing(real, "A/b/c/d\te", "A/b/c/f"), (feed, value) -> {});

            directory.advance(0);
            directory.advance(1);

            assertThat(directory.feeds).containsOnlyKeys("A/b/c/f");
        }
    }
}
