package dabc.dim.internal.face;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import dabc.core.Command;
import dabc.core.DabcException;
import dabc.core.Values;
import dabc.core.control.Node;
import dabc.core.control.NodeOptions;
import dabc.core.control.NodeReport;
import dabc.core.testing.TestNodes;
import dabc.dim.internal.call.Call;
import dabc.dim.internal.call.Reports;
import dabc.dim.node.Token;
import dabc.fuzz.Fuzzing;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.params.provider.MethodSource;

/** The texts between a node and its clients: calls, replies, reports, the old GUI's forms, and manager commands. */
class DimTextFuzzTest {
    private static final Command COMMAND = Command.of("Any", "", Call.NAME);

    static Stream<byte[]> seeds() throws Exception {
        Values values = Values.from(Map.of("t", "a&ä", "i", 1, "x", 2L, "d", 0.5, "b", true));
        try (Node node = TestNodes.open(NodeOptions.empty("Test"), List.of())) {
            return Fuzzing.texts(
                    Token.NONE.sign(new Call("App", "Do", values).encode()),
                    Call.failure("no"),
                    "Name=\"a \"b\" c\" Size=12 Flag",
                    Descriptor.of(COMMAND).replace("value=\"\"", "value=\"1\""),
                    "Command: StateTransition; Cmd: DoStart; _sendcmd_: 'a;b';",
                    "{\"version\":1,\"objects\":[null]}",
                    Reports.write(NodeReport.of(node, List.of(), false)));
        }
    }

    @MethodSource("seeds")
    @FuzzTest
    void read(byte[] input) throws Exception {
        String text = Token.argumentsOf(new String(input, StandardCharsets.UTF_8));

        read(input, text, Call::decode).ifPresent(DimTextFuzzTest::sendOn);
        read(input, text, Call::resultsOf)
                .ifPresent(results ->
                        assertThat(Call.resultsOf(Call.success(results))).isEqualTo(results));
        read(input, text, each -> Descriptor.arguments(COMMAND, each))
                .ifPresent(arguments -> assertThat(arguments.asMap()).doesNotContainValue(null));
        read(input, text, ManagerMessage::parse).map(ManagerMessage::toCall).ifPresent(DimTextFuzzTest::sendOn);
        read(input, text, Reports::read).ifPresent(DimTextFuzzTest::walk);
    }

    private static <T> Optional<T> read(byte[] input, String text, Function<String, T> reader) throws Exception {
        return Fuzzing.frugally(input, () -> {
            try {
                return Optional.of(reader.apply(text));
            } catch (DabcException e) {
                assertThat(e.getMessage()).isNotNull();
                return Optional.empty();
            }
        });
    }

    private static void sendOn(Call call) {
        assertThat(Call.decode(call.encode())).isEqualTo(call);
    }

    private static void walk(NodeReport report) {
        assertThat(report).hasNoNullFieldsOrProperties();
        assertThat(report.node()).hasNoNullFieldsOrProperties();
        report.planned().values().forEach(DimTextFuzzTest::walk);
        for (NodeReport.Entry entry : report.objects()) {
            assertThat(entry).hasNoNullFieldsOrProperties();
            entry.parameters().forEach(DimTextFuzzTest::walk);
            for (NodeReport.Offer offer : entry.commands()) {
                assertThat(offer).hasNoNullFieldsOrProperties();
                offer.arguments()
                        .forEach(key -> assertThat(key).hasNoNullFieldsOrPropertiesExcept("minimum", "maximum"));
            }
        }
    }

    private static void walk(NodeReport.Figure figure) {
        assertThat(figure).hasNoNullFieldsOrPropertiesExcept("key");
    }
}
