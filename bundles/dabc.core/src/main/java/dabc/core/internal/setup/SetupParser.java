package dabc.core.internal.setup;

import dabc.core.DabcException;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.parsers.SAXParserFactory;
import org.jspecify.annotations.Nullable;
import org.xml.sax.Attributes;
import org.xml.sax.InputSource;
import org.xml.sax.Locator;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;
import org.xml.sax.XMLReader;
import org.xml.sax.ext.DefaultHandler2;

/** Reads a setup file into elements. It reads nothing else: entities are refused, and a DTD is not fetched. */
final class SetupParser extends DefaultHandler2 {
    static final int LARGEST_FILE_BYTES = 16 << 20;
    private static final int DEEPEST_NESTING = 32;
    private static final int MOST_ELEMENTS = 100_000;

    /** Each is matched against each that gives defaults. */
    private static final int MOST_CONTEXTS = 2048;

    private final String file;
    private final Deque<Element> open = new ArrayDeque<>();
    private @Nullable Locator locator;
    private int elements;
    private int contexts;

    private SetupParser(String file) {
        this.file = file;
        open.push(new Element("", file, 0));
    }

    static Element read(Path file) {
        byte[] bytes;
        try (InputStream in = Files.newInputStream(file)) {
            bytes = in.readNBytes(LARGEST_FILE_BYTES + 1);
        } catch (IOException e) {
            throw new DabcException(file + ": cannot read the setup file: " + DabcException.describe(e), e);
        }
        if (bytes.length > LARGEST_FILE_BYTES) {
            throw new DabcException(file + ": a setup file may have at most 16 MiB");
        }
        return parse(file.toString(), bytes);
    }

    static Element parse(String file, byte[] bytes) {
        String xml = SetupText.repair(SetupText.decode(bytes));
        if (xml.isBlank()) {
            throw new DabcException(file + ":1: the setup file is empty");
        }
        SetupParser handler = new SetupParser(file);
        try {
            SAXParserFactory factory = SAXParserFactory.newDefaultInstance();
            factory.setFeature("http://xml.org/sax/features/external-general-entities", false);
            factory.setFeature("http://xml.org/sax/features/external-parameter-entities", false);
            factory.setFeature("http://apache.org/xml/features/nonvalidating/load-external-dtd", false);
            XMLReader reader = factory.newSAXParser().getXMLReader();
            reader.setProperty("http://xml.org/sax/properties/declaration-handler", handler);
            reader.setContentHandler(handler);
            reader.setErrorHandler(handler);
            reader.parse(new InputSource(new StringReader(xml)));
        } catch (SAXParseException e) {
            throw new DabcException(
                    file + ":" + Math.max(1, e.getLineNumber()) + ": malformed XML: " + e.getMessage(), e);
        } catch (SAXException | IOException | ParserConfigurationException e) {
            throw new DabcException(file + ":" + handler.line() + ": malformed XML: " + e.getMessage(), e);
        }
        return handler.open.element().children.get(0);
    }

    private int line() {
        return locator == null ? 1 : Math.max(1, locator.getLineNumber());
    }

    @Override
    public void setDocumentLocator(Locator newLocator) {
        locator = newLocator;
    }

    @Override
    public void startElement(String uri, String localName, String tag, Attributes attributes) {
        Element element = new Element(tag, file, line());
        if (open.size() > DEEPEST_NESTING) {
            throw element.problem("elements may be nested at most " + DEEPEST_NESTING + " deep");
        }
        if (++elements > MOST_ELEMENTS || (tag.equals("Context") && ++contexts > MOST_CONTEXTS)) {
            throw element.problem(
                    "a setup may have at most " + MOST_ELEMENTS + " elements, and " + MOST_CONTEXTS + " contexts");
        }
        for (int i = 0; i < attributes.getLength(); i++) {
            element.attributes.put(attributes.getQName(i), Element.trim(attributes.getValue(i)));
        }
        open.element().children.add(element);
        open.push(element);
    }

    @Override
    public void endElement(String uri, String localName, String tag) {
        open.pop();
    }

    @Override
    public void characters(char[] text, int start, int length) {
        open.element().text.append(text, start, length);
    }

    @Override
    public void internalEntityDecl(String name, String value) {
        throw entityRefused(name);
    }

    @Override
    public void externalEntityDecl(String name, String publicId, String systemId) {
        throw entityRefused(name);
    }

    private DabcException entityRefused(String name) {
        return new DabcException(file + ":" + line() + ": the XML entity " + name + " is not allowed; use <Variables>");
    }
}
