package dabc.mbs.internal.cli;

import dabc.core.DabcName;
import dabc.core.control.Subcommand;
import dabc.mbs.EventView;
import dabc.mbs.SubeventDecoder;
import dabc.mbs.SubeventView;
import java.util.HexFormat;
import java.util.List;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ServiceScope;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Component(service = Subcommand.class, scope = ServiceScope.PROTOTYPE)
@DabcName("lmd dump")
@CommandLine.Command(name = "dump", description = "Print events and their subevents.")
public final class DumpCommand implements Subcommand {
    private static final int WORDS_PER_LINE = 8;
    private static final HexFormat HEX = HexFormat.of();

    @Mixin
    private final Sources sources = new Sources();

    @Option(names = "--headers", description = "Leave the payload out.")
    private boolean headersOnly;

    @Option(names = "--decimal", description = "Print the payload's words as unsigned decimals.")
    private boolean decimal;

    @Option(names = "--raw", description = "Print the payload's words even where a plug-in knows its format.")
    private boolean raw;

    @Reference
    private volatile List<SubeventDecoder> decoders = List.of();

    private final SubeventView subevent = new SubeventView();

    @Override
    public Integer call() {
        sources.scan(event -> {
            System.out.print(describe(event));
            // A reader such as head has had enough.
            return !System.out.checkError() && !Thread.currentThread().isInterrupted();
        });
        return Thread.interrupted() ? LmdCommand.INTERRUPTED : 0;
    }

    private StringBuilder describe(EventView event) {
        StringBuilder text = new StringBuilder(
                "event " + event.number() + "  trigger " + event.trigger() + "  " + event.size() + " bytes\n");
        for (subevent.reset(event); subevent.next(); ) {
            text.append("  subevent procid " + subevent.procId() + "  subcrate " + subevent.subcrate() + "  control "
                    + subevent.control() + "  type " + subevent.type() + "/" + subevent.subtype() + "  "
                    + subevent.payloadSize() + " bytes");
            if (!headersOnly) {
                appendPayload(text);
            }
            text.append('\n');
        }
        return text;
    }

    private void appendPayload(StringBuilder text) {
        for (SubeventDecoder decoder : decoders) {
            if (!raw && !decimal && decoder.recognizes(subevent)) {
                decoder.describe(subevent, line -> text.append("\n    ").append(line));
                return;
            }
        }
        for (int at = 0; at < subevent.payloadSize(); at += 4) {
            boolean half = subevent.payloadSize() - at < 4;
            int word = half ? subevent.data().getChar(subevent.payloadOffset() + at) : subevent.word(at / 4);
            text.append(at % (4 * WORDS_PER_LINE) == 0 ? "\n    " : " ");
            text.append(
                    decimal
                            ? Integer.toUnsignedString(word)
                            : half ? HEX.toHexDigits((char) word) : HEX.toHexDigits(word));
        }
    }
}
