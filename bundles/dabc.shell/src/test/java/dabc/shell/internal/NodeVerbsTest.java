package dabc.shell.internal;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dabc.core.DabcException;
import dabc.core.Values;
import dabc.core.control.Member;
import dabc.core.control.NodeReport;
import dabc.core.control.RemoteNodes;
import dabc.core.control.State;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NodeVerbsTest {
    private final List<String> commanded = new ArrayList<>();

    /** Running nodes, of which the one called Frozen answers nothing. */
    private final RemoteNodes remote = (RemoteNodes) Proxy.newProxyInstance(
            getClass().getClassLoader(), new Class<?>[] {RemoteNodes.class}, (proxy, method, arguments) -> {
                if (method.getName().equals("hashCode")) {
                    return 0;
                }
                Member node = (Member) arguments[0];
                if (node.name().equals("Frozen")) {
                    return failedFuture(new DabcException("no answer"));
                }
                if (method.getName().equals("submit")) {
                    commanded.add(node.name());
                    return completedFuture(Values.NONE);
                }
                return completedFuture(
                        method.getName().equals("condition")
                                ? new RemoteNodes.Condition(State.RUNNING, "")
                                : new NodeReport(1, node, State.RUNNING, "", List.of(), Map.of(), List.of()));
            });

    @ParameterizedTest
    @CsvSource({"halt,A B", "stop,A B", "start,''"})
    void aNodeThatDoesNotAnswerKeepsTheOthersFromStartingButNotFromEnding(String name, String reached) {
        Target all = new AllTargets(() -> Stream.of("Frozen", "A", "B")
                .map(node -> new RemoteTarget(remote, new Member(0, node, "localhost")))
                .toList());
        Verb verb = new NodeVerbs(() -> all)
                .all().stream()
                        .filter(each -> each.name().equals(name))
                        .findFirst()
                        .orElseThrow();

        assertThatThrownBy(() -> verb.run(List.of())).hasMessage("Frozen: no answer");
        assertThat(String.join(" ", commanded)).isEqualTo(reached);
    }

    @Test
    void noControlCharacterOfAPeerReachesTheTerminal() {
        assertThat(Console.printable("a\u001B[2J\u009B2J\tä\n")).isEqualTo("a?[2J?2J\tä\n");
    }
}
