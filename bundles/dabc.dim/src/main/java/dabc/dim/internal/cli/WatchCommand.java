package dabc.dim.internal.cli;

import dabc.core.DabcName;
import dabc.core.control.Subcommand;
import dabc.dim.DimClient;
import dabc.dim.DimListener;
import dabc.dim.DimValue;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicLong;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ServiceScope;
import picocli.CommandLine;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Component(service = Subcommand.class, scope = ServiceScope.PROTOTYPE)
@DabcName("dim watch")
@CommandLine.Command(description = "Print the values of DIM services as they change, until Ctrl-C.")
public final class WatchCommand extends Tool {
    private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern("HH:mm:ss.SSS", Locale.ROOT);
    private static final int MOST_WAITING = 10_000;

    private final BlockingQueue<String> lines = new LinkedBlockingQueue<>(MOST_WAITING);
    private final AtomicLong skipped = new AtomicLong();

    @Parameters(arity = "1..*", paramLabel = "NAME", description = "A service, which may come later, or a name with *.")
    private List<String> patterns = new ArrayList<>();

    @Option(names = "--count", paramLabel = "N", description = "End after so many lines.")
    private long count = Long.MAX_VALUE;

    @Override
    void run(DimClient client) throws ExecutionException, InterruptedException {
        for (String pattern : patterns) {
            services(client, pattern).forEach(name -> client.subscribe(name, listenerOf(name)));
        }
        try {
            for (long shown = 0; shown < count && !System.out.checkError(); shown++) {
                System.out.println(lines.take());
                if (skipped.get() > 0) {
                    System.err.println(skipped.getAndSet(0) + " values came faster than they could be printed");
                }
            }
        } catch (InterruptedException usualEnd) {
            System.out.flush();
        }
    }

    private DimListener listenerOf(String name) {
        return new DimListener() {
            @Override
            public void onValue(DimValue value) {
                show(name + " = " + textOf(value));
            }

            @Override
            public void onUnavailable(String reason) {
                show(name + " is not available: " + reason);
            }
        };
    }

    private void show(String text) {
        if (!lines.offer(TIME.format(LocalTime.now(ZoneId.systemDefault())) + " " + printable(text))) {
            skipped.incrementAndGet();
        }
    }
}
