package dabc.mbs.internal.file;

import dabc.core.DabcException;
import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads rows of numbers from one text file, however an editor or a spreadsheet has saved it. */
final class TextRows implements Closeable {
    private static final Pattern WORD = Pattern.compile("[^\\s\\u00A0\\u202F\\u001A]+");
    private static final Pattern REAL = Pattern.compile("[-+]?(\\d++\\.?\\d*+|\\.\\d++)([eE][-+]?\\d++)?");

    private final Path path;
    private final Reader reader;
    private final String format;
    private final int longestLine;
    private final int headerLines;
    private final StringBuilder line = new StringBuilder();
    private int lineNumber;
    private boolean afterReturn;

    TextRows(Path path, String format, int headerLines, int longestLine) throws IOException {
        this.path = path;
        this.format = format;
        this.headerLines = headerLines;
        this.longestLine = longestLine;
        InputStream bytes = new BufferedInputStream(Files.newInputStream(path));
        bytes.mark(2);
        int mark = bytes.read() << 8 | bytes.read();
        bytes.reset();
        boolean utf16 = mark == 0xFEFF || mark == 0xFFFE;
        reader = new BufferedReader(
                new InputStreamReader(bytes, utf16 ? StandardCharsets.UTF_16 : StandardCharsets.UTF_8));
    }

    /** Fills the row from the next line that is not blank, and says whether there was one. */
    boolean read(int[] row) throws IOException {
        while (readLine()) {
            Matcher words = WORD.matcher(line);
            int count = 0;
            while (lineNumber > headerLines && count < row.length && words.find()) {
                row[count++] = parse(words.group());
            }
            if (count == row.length) {
                return true;
            }
            if (count > 0) {
                throw problem("the line has " + count + " values, but MbsTextNumData is " + row.length);
            }
        }
        return false;
    }

    private boolean readLine() throws IOException {
        line.setLength(0);
        lineNumber++;
        for (int c = reader.read(); c >= 0; c = reader.read()) {
            boolean secondHalf = c == '\n' && afterReturn;
            afterReturn = c == '\r';
            if (!secondHalf && (c == '\n' || c == '\r')) {
                return true;
            }
            if (!secondHalf && c != '\uFEFF') {
                line.append(c == '\u2212' ? '-' : (char) c);
            }
            if (line.length() > longestLine) {
                throw problem("the line is longer than the MbsCharBuffer of " + longestLine + " characters");
            }
        }
        return line.length() > 0;
    }

    private int parse(String word) {
        try {
            if (!format.equals("float")) {
                return format.startsWith("u") ? Integer.parseUnsignedInt(word) : Integer.parseInt(word);
            }
            float value = REAL.matcher(word).matches() ? Float.parseFloat(word) : Float.NaN;
            if (Float.isFinite(value) || word.equalsIgnoreCase("nan")) {
                return Float.floatToIntBits(value);
            }
            throw new NumberFormatException();
        } catch (NumberFormatException e) {
            throw problem("\"" + word + "\" is not a number of the MbsTextFormat " + format);
        }
    }

    private DabcException problem(String cause) {
        return new DabcException(path + ":" + lineNumber + ": " + cause);
    }

    @Override
    public void close() throws IOException {
        reader.close();
    }
}
