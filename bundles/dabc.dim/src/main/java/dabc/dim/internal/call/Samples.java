package dabc.dim.internal.call;

import dabc.core.DabcException;
import dabc.core.Item;
import dabc.core.Key;
import dabc.core.Sample;
import dabc.core.Values;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Base64;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** A sampled buffer as the results of a call. */
public final class Samples {
    public static final String COMMAND = "Sample";

    private static final long PATIENCE_S = 3;
    private static final Key<Integer> TYPE = Key.ofInt("Type", 0, "The buffer's type");
    private static final Key<Integer> EVENTS = Key.ofInt("Events", 0, "How many events it holds");
    private static final Key<Integer> SIZE = Key.ofInt("Size", 0, "Its size");
    private static final Key<String> DATA = Key.ofText("Data", "", "Its start, in Base64");

    private Samples() {}

    public static CompletableFuture<Values> take(Item port) {
        return port.sample()
                .thenApply(sample -> Values.of(TYPE, sample.type())
                        .with(EVENTS, sample.events())
                        .with(SIZE, sample.size())
                        .with(
                                DATA,
                                Base64.getUrlEncoder()
                                        .encodeToString(sample.data().array())))
                .orTimeout(PATIENCE_S, TimeUnit.SECONDS)
                .exceptionally(failure -> {
                    throw new DabcException(
                            failure instanceof TimeoutException
                                    ? "no buffer passed " + port.path() + " within " + PATIENCE_S + " s"
                                    : DabcException.describe(failure),
                            failure);
                });
    }

    public static Sample read(Values results) {
        ByteBuffer data = ByteBuffer.wrap(Base64.getUrlDecoder().decode(results.get(DATA)));
        return new Sample(
                results.get(TYPE), results.get(EVENTS), results.get(SIZE), data.order(ByteOrder.LITTLE_ENDIAN));
    }
}
