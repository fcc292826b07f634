package dabc.gui.internal.panel;

import dabc.core.DabcException;
import dabc.gui.internal.store.TextFiles;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.w3c.dom.Element;
import org.w3c.dom.Node;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;
import org.xml.sax.helpers.DefaultHandler;

/** Reads small XML files as people save them, and without DTDs. */
final class XmlFiles {
    private static final int LARGEST_BYTES = 1 << 20;

    private XmlFiles() {}

    /**
     * The root element.
     *
     * @param repair mends the text before it is parsed
     */
    static Element read(Path file, UnaryOperator<String> repair) {
        try {
            DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultInstance();
            factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
            DocumentBuilder builder = factory.newDocumentBuilder();
            // The default handler would also print the error.
            builder.setErrorHandler(new DefaultHandler());
            return builder.parse(new InputSource(new StringReader(repair.apply(text(file)))))
                    .getDocumentElement();
        } catch (SAXParseException e) {
            throw new DabcException(file + ", line " + e.getLineNumber() + ": " + e.getMessage(), e);
        } catch (IOException | SAXException | ParserConfigurationException e) {
            throw new DabcException("cannot read " + file + ": " + DabcException.describe(e), e);
        }
    }

    private static String text(Path file) throws IOException {
        if (!Files.isRegularFile(file)) {
            throw new IOException("it is not a file");
        }
        // The declaration is dropped, as it names the wrong encoding as often as not; its lines stay.
        return TextFiles.read(file, LARGEST_BYTES).replaceFirst("^(\\s*)<\\?xml[^>]*>", "$1");
    }

    static List<Element> children(Element parent, String name) {
        List<Element> found = new ArrayList<>();
        for (Node child = parent.getFirstChild(); child != null; child = child.getNextSibling()) {
            if (child instanceof Element element && element.getTagName().equals(name)) {
                found.add(element);
            }
        }
        return found;
    }
}
