package dabc.dim.internal.cli;

import dabc.core.DabcException;
import dabc.core.DabcName;
import dabc.core.Values;
import dabc.core.control.Subcommand;
import dabc.dim.DimClient;
import dabc.dim.DimEntry;
import dabc.dim.DimValue;
import dabc.dim.internal.call.Call;
import dabc.dim.node.DabcNames;
import dabc.dim.node.Token;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.stream.Collectors;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ServiceScope;
import picocli.CommandLine;
import picocli.CommandLine.Parameters;

@Component(service = Subcommand.class, scope = ServiceScope.PROTOTYPE)
@DabcName("dim send")
@CommandLine.Command(
        description = {
            "Send a DIM command, or call an RPC.",
            "One of our nodes replies: its results are printed, and a failure gives its reason and exit code 1."
                    + " The password is taken from DABC_PASSWORD."
        })
public final class SendCommand extends Tool {
    @Parameters(index = "0", paramLabel = "NAME", description = "The command; with *, the only one that fits.")
    private String name = "";

    @Parameters(
            index = "1..*",
            paramLabel = "ARGUMENT",
            description = "NAME=VALUE for a DABC node; else the fields of the command's format.")
    private List<String> arguments = new ArrayList<>();

    @Override
    void run(DimClient client) throws ExecutionException, InterruptedException {
        DimEntry entry = find(client);
        Optional<DabcNames.Parts> parts = DabcNames.parse(entry.name());
        if (entry.kind() == DimEntry.Kind.RPC) {
            DimValue input = pack(entry.format().split(",", 2)[0]);
            System.out.println(
                    textOf(client.call(entry.name(), input, timeout()).get()));
        } else if (parts.isPresent() && entry.format().equals("C")) {
            toNode(client, entry.name(), parts.get());
        } else {
            client.send(entry.name(), pack(entry.format()), timeout()).get();
        }
    }

    private DimEntry find(DimClient client) throws ExecutionException, InterruptedException {
        List<DimEntry> found = client.browse(name, timeout()).get().stream()
                .filter(entry -> entry.kind() != DimEntry.Kind.SERVICE)
                .toList();
        if (found.isEmpty()) {
            throw new DabcException("there is no command " + name + "; dabc dim list shows the names");
        }
        if (found.size() > 1) {
            throw new DabcException(found.size() + " commands fit " + name + "; name one, or use dabc shell --dim");
        }
        return found.get(0);
    }

    private DimValue pack(String format) {
        if (format.isEmpty() || format.equals("C")) {
            return DimValue.ofText(String.join(" ", arguments));
        }
        return arguments.isEmpty()
                ? DimValue.ofBytes(format, ByteBuffer.allocate(0))
                : DimValue.of(format, arguments.toArray());
    }

    private void toNode(DimClient client, String command, DabcNames.Parts parts)
            throws ExecutionException, InterruptedException {
        Token token = Token.fromEnvironment();
        String item = parts.item();
        String rpc = DabcNames.server(parts.node()) + DabcNames.CALL;
        boolean freeText = item.equals("ManagerCommand");
        if (freeText || client.browse(rpc, timeout()).get().isEmpty()) {
            String data = freeText || item.equals(Call.SET) ? String.join(" ", arguments) : quoted();
            client.send(command, DimValue.ofText(token.sign(data)), timeout()).get();
            return;
        }
        Call call = new Call("", item, item.equals(Call.SET) ? assignment() : Values.from(pairs()));
        DimValue reply = client.call(rpc, DimValue.ofText(token.sign(call.encode())), timeout())
                .get();
        Call.resultsOf(reply.text())
                .asMap()
                .forEach((key, value) -> System.out.println(printable(key + " = " + value)));
    }

    /** The one form that DABC 2009 reads. */
    private String quoted() {
        return pairs().entrySet().stream()
                .map(pair -> pair.getKey() + "=\"" + pair.getValue() + "\" ")
                .collect(Collectors.joining());
    }

    private Values assignment() {
        if (arguments.size() != 1) {
            throw new DabcException("SetParameter takes one NAME=VALUE");
        }
        Map.Entry<String, String> pair = pairs().entrySet().iterator().next();
        return Values.of(Call.NAME, pair.getKey()).with(Call.VALUE, pair.getValue());
    }

    private Map<String, String> pairs() {
        Map<String, String> pairs = new LinkedHashMap<>();
        for (String argument : arguments) {
            String[] pair = argument.split("=", 2);
            if (pair.length < 2) {
                throw new DabcException("\"" + argument + "\" is not an argument; write NAME=VALUE");
            }
            pairs.put(pair[0], pair[1]);
        }
        return pairs;
    }
}
