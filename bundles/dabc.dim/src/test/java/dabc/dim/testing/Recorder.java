package dabc.dim.testing;

import static org.assertj.core.api.Assertions.assertThat;

import dabc.dim.DimClient;
import dabc.dim.DimListener;
import dabc.dim.DimValue;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;

/** Queues what a subscription delivers. */
public final class Recorder implements DimListener {
    private final BlockingQueue<Object> events = new LinkedBlockingQueue<>();

    public static Recorder watch(DimClient client, String name) {
        Recorder recorder = new Recorder();
        client.subscribe(name, recorder);
        return recorder;
    }

    @Override
    public void onValue(DimValue value) {
        events.add(value);
    }

    @Override
    public void onUnavailable(String reason) {
        events.add(reason);
    }

    /** The next value, passing over outages. */
    public DimValue value() throws InterruptedException {
        Object event = next();
        return event instanceof DimValue value ? value : value();
    }

    public int number() throws InterruptedException {
        return value().data().getInt();
    }

    /** The next event, which must be an outage. */
    public String outage() throws InterruptedException {
        Object event = next();
        assertThat(event).isInstanceOf(String.class);
        return (String) event;
    }

    public boolean isEmpty() {
        return events.isEmpty();
    }

    private Object next() throws InterruptedException {
        return Objects.requireNonNull(events.poll(Rig.PATIENCE.toSeconds(), TimeUnit.SECONDS), "nothing arrived");
    }
}
