package dabc.gui.internal.model;

import dabc.core.DabcException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** The flat XML of descriptors and of the 2009 GUI's files, in which attributes say all. */
public final class Xml {
    public record Element(String name, Map<String, String> attributes) {
        /** Empty if it is missing. */
        public String get(String attribute) {
            return attributes.getOrDefault(attribute, "");
        }
    }

    private Xml() {}

    /** All elements, in the order in which they begin. Throws {@link DabcException} if the text is not well-formed. */
    public static List<Element> elements(String text) {
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        String body = text.replace("\uFEFF", "").strip();
        if (!body.startsWith("<")) {
            throw new DabcException("it is not XML");
        }
        List<Element> elements = new ArrayList<>();
        try {
            XMLStreamReader xml = factory.createXMLStreamReader(new StringReader(body));
            while (xml.hasNext()) {
                if (xml.next() == XMLStreamReader.START_ELEMENT) {
                    Map<String, String> attributes = new HashMap<>();
                    for (int i = 0; i < xml.getAttributeCount(); i++) {
                        attributes.put(xml.getAttributeLocalName(i), xml.getAttributeValue(i));
                    }
                    elements.add(new Element(xml.getLocalName(), attributes));
                }
            }
        } catch (XMLStreamException e) {
            throw new DabcException(
                    "it is not well-formed XML"
                            + (e.getLocation() == null
                                    ? ""
                                    : " at line " + e.getLocation().getLineNumber()),
                    e);
        }
        return elements;
    }
}
