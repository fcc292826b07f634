package dabc.mbs.internal.cli;

import dabc.mbs.EventView;
import dabc.mbs.SubeventView;
import java.util.HexFormat;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@CommandLine.Command(name = "dump", description = "Print events and their subevents.")
final class DumpCommand implements Callable<Integer> {
    private static final int WORDS_PER_LINE = 8;
    private static final HexFormat HEX = HexFormat.of();

    @Mixin
    private final Sources sources = new Sources();

    @Option(names = "--headers", description = "Leave the payload out.")
    private boolean headersOnly;

    @Option(names = "--decimal", description = "Print the payload's words as unsigned decimals.")
    private boolean decimal;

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
