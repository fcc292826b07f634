package dabc.mbs.internal.format;

import dabc.event.file.EventDecoder;
import dabc.event.file.FileEncoder;
import dabc.event.file.FileLayout;
import dabc.event.file.FileRepair;
import dabc.event.file.ScannedFile;
import java.nio.ByteBuffer;
import java.util.Optional;

/** LMD files. Every flavour is read, and 101/1 is written. */
public final class LmdLayout implements FileLayout {
    public static final String NAME = "lmd";

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public boolean recognizes(ByteBuffer beginning) {
        return FileDecoder.recognizes(beginning);
    }

    @Override
    public EventDecoder newDecoder(int blockBytes) {
        return new FileDecoder(blockBytes);
    }

    @Override
    public FileEncoder newEncoder() {
        LmdHeader header = LmdHeader.fresh();
        return new FileEncoder() {
            @Override
            public ByteBuffer header() {
                return header.bytes();
            }

            @Override
            public ByteBuffer closedHeader(long events) {
                header.setCount(LmdHeader.countFor(events));
                return header.bytes();
            }
        };
    }

    @Override
    public Optional<String> closingFault(ScannedFile file) {
        return LmdHeader.read(file)
                .map(LmdHeader::count)
                .filter(count -> count != LmdHeader.countFor(file.events()))
                .map(count -> count == LmdHeader.UNKNOWN_COUNT
                        ? "it was never closed"
                        : "its header names " + count + " of its " + file.events() + " events");
    }

    @Override
    public void planRepair(ScannedFile file, FileRepair repair) {
        new LmdRepair(file, repair).plan();
    }
}
