package dabc.gui.internal.model;

import dabc.dim.node.DabcNames;
import dabc.gui.internal.panel.Experiment;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** The model as the control panels see it. */
final class PanelSight implements Experiment {
    private final String nameServer;
    private final Directory directory;
    private final Fleet fleet;
    private final Commander commander;

    PanelSight(String nameServer, Directory directory, Fleet fleet, Commander commander) {
        this.nameServer = nameServer;
        this.directory = directory;
        this.fleet = fleet;
        this.commander = commander;
    }

    @Override
    public String nameServer() {
        return nameServer;
    }

    @Override
    public List<String> servers() {
        return directory.listing().servers();
    }

    @Override
    public List<String> commands(String part) {
        return directory.listing().commands().stream()
                .map(Name::full)
                .filter(name -> name.contains(part))
                .toList();
    }

    /** A node that went while it was at rest does not hold up the others. */
    @Override
    public Map<String, Optional<String>> texts(String part) {
        Map<String, Optional<String>> texts = new LinkedHashMap<>();
        directory.feeds.forEach((name, feed) -> {
            if (name.contains(part) && (feed.isLinked() || !isGone(feed))) {
                texts.put(name, feed.text().filter(unused -> feed.isLinked() && !isLongAway(feed)));
            }
        });
        return texts;
    }

    /** A node that hangs, or whose cable is pulled, keeps its link. */
    private boolean isLongAway(Feed feed) {
        return fleet.owning(feed.name).map(NodeWatch::isLongAway).orElse(false);
    }

    private boolean isGone(Feed feed) {
        return fleet.withId(feed.name.node())
                .map(node -> node.state().equals(NodeView.GONE))
                .orElse(false);
    }

    @Override
    public CompletableFuture<Void> send(String command, String arguments, String who) {
        return commander.runWithText(command, arguments, who);
    }

    @Override
    public boolean replies(String server) {
        return directory.listing().names().contains(server + DabcNames.CALL);
    }

    @Override
    public void expectDepartures() {
        fleet.all().forEach(fleet::expectToLeave);
    }
}
