package dabc.dim.internal.net;

import java.time.Duration;

/**
 * The periods that no setting changes; tests shorten them.
 *
 * @param retry between attempts to reach the name server
 * @param retryAfterRefusal before a refused server registers again
 * @param heartbeat between a server's signs of life
 * @param watchdog the silence after which a name server asks a server to register again, and then gives up on it
 * @param stall the longest wait for a connection, or for the next byte of a frame
 * @param leastSilence the shortest time without data that makes a periodic subscription unavailable
 */
public record Timing(
        Duration retry,
        Duration retryAfterRefusal,
        Duration heartbeat,
        Duration watchdog,
        Duration stall,
        Duration leastSilence) {
    public static final Timing STANDARD = new Timing(
            Duration.ofMillis(500),
            Duration.ofSeconds(10),
            Duration.ofSeconds(60),
            Duration.ofSeconds(117),
            Duration.ofSeconds(10),
            Duration.ofSeconds(15));
}
