package dabc.core.internal.setup;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Turns a setup file, as editors save it and as the original reads it, into conforming XML with the same lines. */
final class SetupText {
    private static final Pattern ENCODING = Pattern.compile("^\\s*<\\?xml[^>]*encoding\\s*=\\s*[\"']([\\w.-]+)[\"']");
    private static final Pattern REFERENCE =
            Pattern.compile("&(?:[A-Za-z_][\\w.-]{0,63}|#\\d{1,7}|#x\\p{XDigit}{1,6});");
    private static final int DECLARATION_BYTES = 200;

    private SetupText() {}

    static String decode(byte[] bytes) {
        if (bytes.length >= 2) {
            int mark = (bytes[0] & 0xFF) << 8 | (bytes[1] & 0xFF);
            if (mark == 0xFEFF || (bytes[0] == 0 && bytes[1] != 0)) {
                return new String(bytes, StandardCharsets.UTF_16BE);
            }
            if (mark == 0xFFFE || (bytes[0] != 0 && bytes[1] == 0)) {
                return new String(bytes, StandardCharsets.UTF_16LE);
            }
        }
        try {
            // Editors change the encoding and leave the declaration, so the bytes are asked first.
            return StandardCharsets.UTF_8
                    .newDecoder()
                    .decode(ByteBuffer.wrap(bytes))
                    .toString();
        } catch (CharacterCodingException e) {
            return new String(bytes, declaredEightBitEncoding(bytes));
        }
    }

    private static Charset declaredEightBitEncoding(byte[] bytes) {
        String head = new String(bytes, 0, Math.min(bytes.length, DECLARATION_BYTES), StandardCharsets.ISO_8859_1);
        Matcher declared = ENCODING.matcher(head);
        String name = declared.find() ? declared.group(1).toUpperCase(Locale.ROOT) : "";
        boolean usable = name.matches("(ISO|WINDOWS|CP|KOI|LATIN).*") && Charset.isSupported(name);
        return Charset.forName(usable ? name : "windows-1252");
    }

    /** Drops the declaration and comments, which may stand anywhere and hold "--", and escapes a bare ampersand. */
    static String repair(String text) {
        StringBuilder xml = new StringBuilder(text.length());
        Matcher reference = REFERENCE.matcher(text);
        int at = 0;
        while (at < text.length()) {
            char c = text.charAt(at);
            int end = c == '<' ? endOfSpecial(text, at) : at;
            if (end < 0) {
                return xml.append(text, at, text.length()).toString(); // The parser says what was left open.
            }
            if (end > at) {
                String special = text.substring(at, end);
                xml.append(special.startsWith("<![") ? special : special.replaceAll("[^\\r\\n]", ""));
                at = end;
                continue;
            }
            if (c == '&' && !reference.region(at, text.length()).lookingAt()) {
                xml.append("&amp;");
            } else if (c != '\uFEFF' && c != '\u001A') {
                xml.append(c);
            }
            at++;
        }
        return xml.toString();
    }

    /** The index after a comment, instruction or CDATA section that starts here; else this index; -1 if it is open. */
    private static int endOfSpecial(String text, int at) {
        String closer;
        if (text.startsWith("<!--", at)) {
            closer = "-->";
        } else if (text.startsWith("<?", at)) {
            closer = "?>";
        } else if (text.startsWith("<![CDATA[", at)) {
            closer = "]]>";
        } else {
            return at;
        }
        int found = text.indexOf(closer, at + 2);
        return found < 0 ? -1 : found + closer.length();
    }
}
