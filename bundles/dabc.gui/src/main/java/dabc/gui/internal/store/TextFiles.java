package dabc.gui.internal.store;

import dabc.core.DabcException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;

/** Reads small text files as people save them: with a byte order mark, in UTF-16, or in Latin-1. */
public final class TextFiles {
    private TextFiles() {}

    /** Throws a {@link DabcException} that names the file. */
    public static String read(Path file, int longestBytes) {
        byte[] bytes;
        try (InputStream in = Files.newInputStream(file)) {
            bytes = in.readNBytes(longestBytes + 1);
        } catch (IOException e) {
            throw new DabcException(file + ": " + DabcException.describe(e), e);
        }
        if (bytes.length > longestBytes) {
            throw new DabcException(file + ": it is longer than " + longestBytes + " bytes");
        }
        boolean isWide = bytes.length > 1 && (bytes[0] & 0xFF) + (bytes[1] & 0xFF) == 0xFE + 0xFF;
        try {
            return (isWide ? StandardCharsets.UTF_16 : StandardCharsets.UTF_8)
                    .newDecoder()
                    .decode(ByteBuffer.wrap(bytes))
                    .toString()
                    .replace("\uFEFF", "");
        } catch (CharacterCodingException e) {
            return new String(bytes, StandardCharsets.ISO_8859_1);
        }
    }
}
