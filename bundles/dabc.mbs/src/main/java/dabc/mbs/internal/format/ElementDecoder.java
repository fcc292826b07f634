package dabc.mbs.internal.format;

import dabc.core.DabcException;
import dabc.event.file.EventDecoder;
import dabc.mbs.Mbs;
import java.nio.ByteBuffer;

/** The DABC LMD file, 101/1: a header, then elements back to back, and perhaps an index. */
final class ElementDecoder extends EventDecoder {
    private final int blockBytes;
    private final boolean bigEndian;
    private boolean headerRead;
    private long toSkip;
    private long promised;
    private long elements;

    ElementDecoder(boolean bigEndian, int blockBytes) {
        this.bigEndian = bigEndian;
        this.blockBytes = blockBytes;
    }

    @Override
    protected Result decode(ByteBuffer in, boolean last) {
        while (true) {
            int skipped = (int) Math.min(toSkip, in.remaining());
            consume(in, skipped);
            toSkip -= skipped;
            if (toSkip > 0) {
                return need(in, 1, last, "a header or the index");
            }
            if (last && !in.hasRemaining()) {
                return end(in);
            }
            if (in.remaining() < Layout.ELEMENT_HEADER_BYTES) {
                return need(in, Layout.ELEMENT_HEADER_BYTES, last, "an event");
            }
            int type = Layout.word(in, in.position() + Layout.TYPE, bigEndian);
            if (type == Layout.INDEX) {
                toSkip = sizeAt(in, in.position());
            } else if (type == Layout.ELEMENT_FILE) {
                if (in.remaining() < Layout.HEADER_BYTES) {
                    return need(in, Layout.HEADER_BYTES, last, "the file header");
                }
                readHeader(in);
            } else if (type == Layout.TIME_STAMP && sizeAt(in, in.position()) <= Layout.HEADER_BYTES) {
                toSkip = sizeAt(in, in.position());
                elements++;
            } else {
                return events(in, last, type);
            }
        }
    }

    // A second header is what joining files with cat leaves.
    private void readHeader(ByteBuffer in) {
        if (headerRead) {
            end(in);
        }
        int count = Layout.word(in, in.position() + Layout.ELEMENTS, bigEndian);
        promised = count == -1 ? 0 : Integer.toUnsignedLong(count);
        elements = 0;
        toSkip = Layout.HEADER_BYTES + Layout.bytes(in, in.position() + Layout.USED, bigEndian);
        headerRead = true;
    }

    private Result end(ByteBuffer in) {
        if (elements < promised) {
            throw damaged(
                    in,
                    in.position(),
                    "the data ends after " + elements + " of the " + promised + " events that the file header names");
        }
        return Result.END;
    }

    private Result events(ByteBuffer in, boolean last, int type) {
        int start = in.position();
        long first = sizeAt(in, start);
        if (type != Mbs.TYPE_10_1) {
            throw damaged(in, start, "an element has the unknown type " + Layout.typeName(type));
        }
        if (first > Mbs.LARGEST_EVENT_BYTES) {
            throw damaged(in, start, "an event claims " + first + " bytes, which is over the limit of 64 MiB");
        }
        if (first > in.remaining()) {
            return need(in, (int) first, last, "an event");
        }
        int at = start;
        int end = (int) Math.min(in.limit(), start + Math.max(first, blockBytes));
        int count = 0;
        while (end - at >= Layout.ELEMENT_HEADER_BYTES
                && Layout.word(in, at + Layout.TYPE, bigEndian) == Mbs.TYPE_10_1) {
            long size = sizeAt(in, at);
            if (size > end - at) {
                break;
            }
            if (bigEndian) {
                Layout.swapWords(in, at, at + (int) size);
            }
            String fault = Layout.faultOfEvent(in, at, (int) size);
            if (fault != null) {
                DabcException failure = damaged(in, at, fault);
                if (count == 0) {
                    throw failure;
                }
                break;
            }
            int events = bigEndian ? 1 : 1 + Layout.countTwins(in, at, (int) size, end);
            at += events * (int) size;
            count += events;
        }
        consume(in, at - start);
        elements += count;
        return found(in, start, at - start, count);
    }

    private long sizeAt(ByteBuffer in, int at) {
        return Layout.ELEMENT_HEADER_BYTES + Layout.bytes(in, at, bigEndian);
    }
}
