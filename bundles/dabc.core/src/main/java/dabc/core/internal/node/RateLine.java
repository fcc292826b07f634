package dabc.core.internal.node;

import dabc.core.Alarm;
import dabc.core.Item;
import dabc.core.Rate;
import dabc.core.control.Node;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** The line that a terminal shows while a node runs: its state, its modules' rates and how many alarms stand. */
final class RateLine {
    private RateLine() {}

    static String of(Node node, Duration elapsed) {
        StringBuilder line = new StringBuilder(String.format(
                Locale.ROOT,
                "%s %d:%02d:%02d",
                node.state().label(),
                elapsed.toHours(),
                elapsed.toMinutesPart(),
                elapsed.toSecondsPart()));
        long alarms = node.root()
                .walk()
                .flatMap(item -> item.parameters().stream())
                .filter(parameter -> parameter instanceof Alarm alarm && alarm.isRaised())
                .count();
        if (alarms > 0) {
            line.append(" | ").append(alarms).append(alarms == 1 ? " ALARM" : " ALARMS");
        }
        List<Item> lastFirst = new ArrayList<>(node.root().children());
        // A narrow terminal cuts the line's end, and the last module is nearest to the output.
        Collections.reverse(lastFirst);
        for (Item item : lastFirst) {
            String rates = item.parameters().stream()
                    .filter(Rate.class::isInstance)
                    .map(rate -> rate.read().text())
                    .collect(Collectors.joining(", "));
            if (!rates.isEmpty()) {
                line.append(" | ").append(item.name()).append(' ').append(rates);
            }
        }
        return line.toString();
    }
}
