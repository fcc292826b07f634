package dabc.gui.internal.model;

import dabc.core.DabcException;
import dabc.core.Values;
import dabc.core.control.NodeReport;
import dabc.core.control.State;
import dabc.core.control.Transition;
import dabc.dim.DimClient;
import dabc.dim.DimValue;
import dabc.dim.node.DabcNames;
import dabc.dim.node.NodeClient;
import dabc.dim.node.Token;
import dabc.gui.internal.board.Journal;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The one way from the control room to the nodes. It logs every command with its sender. Any thread. */
public final class Commander {
    /** The one argument of a command that has no descriptor. */
    public static final String FREE_TEXT = "Text";

    /** Longer than a node's own limit on a transition, so that its reason arrives. */
    private static final Duration REPLY_TIMEOUT = Duration.ofSeconds(150);

    private static final Duration SEND_TIMEOUT = Duration.ofSeconds(10);
    private static final long STATE_WAIT_MS = 20_000;
    private static final long STATE_LOOK_MS = 50;

    /** @param confirmed false if the server gives no replies, so that the command is only known to be sent */
    public record Reply(boolean confirmed, Map<String, Object> result) {
        private static final Reply SENT = new Reply(false, Map.of());
        private static final Reply DONE = new Reply(true, Map.of());
    }

    private final DimClient client;
    private final NodeClient nodes;
    private final Token token;
    private final Directory directory;
    private final Fleet fleet;
    private final Journal journal;

    Commander(DimClient client, NodeClient nodes, Token token, Directory directory, Fleet fleet, Journal journal) {
        this.client = client;
        this.nodes = nodes;
        this.token = token;
        this.directory = directory;
        this.fleet = fleet;
        this.journal = journal;
    }

    /** The command is an item such as {@code StartFile.Combiner}, or the first part of just one item. */
    public CompletableFuture<Reply> run(String context, String command, Map<String, String> arguments, String who) {
        NodeWatch node = fleet.named(context);
        List<Name> listed = directory.listing().commands().stream()
                .filter(name -> name.server().equals(node.anchor.name.server()))
                .toList();
        boolean isListed = listed.stream().anyMatch(name -> name.item().equals(command));
        // The listing lags behind a transition, and a script sends its next command at once.
        CompletableFuture<List<Name>> offered = isListed || !node.isOurs
                ? CompletableFuture.completedFuture(listed)
                : nodes.inspect(node.member, false, SEND_TIMEOUT).thenApply(Commander::commandsOf);
        return offered.thenCompose(names -> run(choose(names, command, node), arguments, who));
    }

    private static List<Name> commandsOf(NodeReport report) {
        return report.objects().stream()
                .flatMap(object -> object.commands().stream()
                        .map(offer -> object.path().isEmpty() ? offer.name() : object.path() + "/" + offer.name()))
                .flatMap(path -> Name.of(DabcNames.of(report.node(), DabcNames.item(path))).stream())
                .toList();
    }

    private static Name choose(List<Name> offered, String command, NodeWatch node) {
        List<Name> found = Stream.<Predicate<String>>of(
                        command::equals, (command + ".App")::equals, item -> item.startsWith(command + "."))
                .map(test ->
                        offered.stream().filter(name -> test.test(name.item())).toList())
                .filter(names -> !names.isEmpty())
                .findFirst()
                .orElseThrow(() -> new UnknownNameException(
                        node.member.name() + " has no command " + command + " in the state " + node.state()));
        if (found.size() > 1) {
            throw new DabcException(
                    command + " may be any of " + found.stream().map(Name::item).toList());
        }
        return found.get(0);
    }

    /** By its full DIM name. */
    public CompletableFuture<Reply> run(String command, Map<String, String> arguments, String who) {
        return Name.of(command)
                .filter(directory.listing().commands()::contains)
                .map(name -> run(name, arguments, who))
                .orElseGet(() ->
                        CompletableFuture.failedFuture(new UnknownNameException("there is no command " + command)));
    }

    private CompletableFuture<Reply> run(Name name, Map<String, String> arguments, String who) {
        String command = name.full();
        Optional<NodeWatch> node = fleet.owning(name);
        Optional<NodeWatch> leaving = node.filter(unused -> name.item().equals("Shutdown"));
        leaving.ifPresent(fleet::expectToLeave);
        CompletableFuture<Reply> reply = logged(who, command + (arguments.isEmpty() ? "" : " " + arguments), () -> {
            if (node.isPresent() && node.get().isOurs && !name.item().equals("ManagerCommand")) {
                return nodes.submit(node.get().member, "", name.item(), Values.from(arguments), REPLY_TIMEOUT)
                        .thenApply(results -> new Reply(true, results.asMap()));
            }
            boolean isDabc = node.isPresent() && !node.get().isMbs();
            String fields = Room.viewOf(name, directory, false).fields(arguments, isDabc);
            Optional<Transition> transition = Stream.of(Transition.values())
                    .filter(each -> isDabc && each.command().equals(name.item()))
                    .findFirst();
            return transition.isPresent()
                    ? perform(node.orElseThrow(), transition.get(), command)
                    : send(command, fields).thenApply(unused -> Reply.SENT);
        });
        return reply.whenComplete((result, failure) -> {
            // A node that ends may cut its reply off. One that has refused stays, and its loss must be an alarm.
            if (failure != null && !isCutOff(failure)) {
                leaving.ifPresent(fleet::expectToStay);
            }
        });
    }

    private static boolean isCutOff(Throwable failure) {
        return Stream.iterate(failure, Objects::nonNull, Throwable::getCause).anyMatch(IOException.class::isInstance);
    }

    /** For the panels, which wait for what follows by themselves. */
    CompletableFuture<Void> runWithText(String command, String text, String who) {
        Optional<NodeWatch> node = Name.of(command).flatMap(fleet::owning);
        if (text.isEmpty() && node.isPresent() && node.get().isOurs) {
            return run(command, Map.of(), who).thenAccept(reply -> {});
        }
        return logged(who, (command + " " + text).strip(), () -> send(command, text));
    }

    /** A node of 2009 gives no replies, and passes over a transition that its state forbids. So its state is watched. */
    private CompletableFuture<Reply> perform(NodeWatch node, Transition transition, String command) {
        String before = node.anchor.text().orElse("");
        String target = transition.target().label();
        boolean isAllowed = Stream.of(State.values())
                .anyMatch(state -> state.label().equals(before) && transition.isAllowedIn(state));
        if (transition == Transition.ERROR) {
            throw new DabcException("DoError is not sent to a node of DABC 2009, because it aborts the process");
        }
        if (!isAllowed && !before.equals(target) && transition != Transition.HALT) {
            throw new DabcException(transition.command() + " is not allowed in the state " + before);
        }
        return send(command, "").thenCompose(unused -> awaitState(node, before, target, Room.nowMs() + STATE_WAIT_MS));
    }

    private static CompletableFuture<Reply> awaitState(NodeWatch node, String before, String target, long deadlineMs) {
        String state = node.anchor.isLinked() ? node.anchor.text().orElse("") : NodeView.LOST;
        if (state.equals(target)) {
            return CompletableFuture.completedFuture(Reply.DONE);
        }
        if ((!state.equals(before) && state.matches("Failure|Error|Lost")) || Room.nowMs() > deadlineMs) {
            return CompletableFuture.failedFuture(
                    new DabcException(node.member.name() + " is " + state + ", not " + target));
        }
        Executor later = CompletableFuture.delayedExecutor(STATE_LOOK_MS, TimeUnit.MILLISECONDS);
        return CompletableFuture.runAsync(() -> {}, later)
                .thenCompose(unused -> awaitState(node, before, target, deadlineMs));
    }

    /** @param parameter an item; for a node of ours also a path, and also that of a setting that it does not publish */
    public CompletableFuture<Reply> set(String context, String parameter, String value, String who) {
        NodeWatch node = fleet.named(context);
        return logged(who, node.member.name() + " sets " + parameter + "=" + value, () -> {
            if (node.isOurs) {
                return nodes.set(node.member, parameter, value, REPLY_TIMEOUT).thenApply(unused -> Reply.DONE);
            }
            ParameterView view = directory.below(node.anchor.name.server() + "/").stream()
                    .filter(feed -> feed.name.item().equals(parameter))
                    .flatMap(feed -> ParameterView.of(feed).stream())
                    .findFirst()
                    .orElseThrow(() -> new UnknownNameException(context + " has no parameter " + parameter));
            if (!view.changeable()) {
                throw new DabcException(parameter + " cannot be changed");
            }
            return send(Name.of(view.name()).orElseThrow().sibling("SetParameter"), parameter + "=" + value)
                    .thenApply(unused -> Reply.SENT);
        });
    }

    private CompletableFuture<Void> send(String command, String text) {
        return client.send(command, DimValue.ofText(token.sign(text)), SEND_TIMEOUT);
    }

    private <T> CompletableFuture<T> logged(String who, String what, Supplier<CompletableFuture<T>> action) {
        journal.note(Level.INFO, who + ": " + what);
        return CompletableFuture.completedFuture(action)
                .thenCompose(Supplier::get)
                .whenComplete((result, failure) -> {
                    if (failure != null) {
                        journal.note(Level.WARNING, "Failed: " + what + ": " + DabcException.describe(failure));
                    }
                });
    }
}
