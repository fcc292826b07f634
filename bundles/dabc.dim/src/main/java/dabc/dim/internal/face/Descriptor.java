package dabc.dim.internal.face;

import dabc.core.Command;
import dabc.core.DabcException;
import dabc.core.Key;
import dabc.core.Values;
import java.io.StringReader;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** The form that the 2009 GUI shows for a command, and what it sends back. */
final class Descriptor {
    /** The GUI cannot send a command that has no argument, so such a one gets this. */
    private static final String FILLER = "Comment";

    // Nothing is escaped, so a quote ends a text only where another field or the end follows.
    private static final Pattern FIELD = Pattern.compile(
            "\\G\\s*+([^\\s=\"]++)(?:=(?:\"(.*?)\"(?=\\s|$)|([^\\s\"]*+)))?(?:\\s++|$)", Pattern.DOTALL);

    private Descriptor() {}

    /** The values stay empty: a default that the GUI sent back would count as the operator's choice. */
    static String of(Command command) {
        StringBuilder xml = new StringBuilder("<command name=\"" + escape(command.name()) + "\" scope=\"public\">\n");
        command.arguments().stream()
                .sorted(Comparator.comparing(key -> typeOf(key).equals("B")))
                .forEach(key -> xml.append(argument(key.name(), typeOf(key), key.isRequired())));
        if (command.arguments().isEmpty()) {
            xml.append(argument(FILLER, "C", false));
        }
        return xml.append("</command>\n").toString();
    }

    private static String argument(String name, String type, boolean required) {
        return "  <argument name=\"" + escape(name) + "\" type=\"" + type + "\" value=\"\" required=\""
                + (required ? "req" : "opt") + "\"/>\n";
    }

    private static String typeOf(Key<?> key) {
        if (key.type() == Integer.class || key.type() == Long.class) {
            return "I";
        }
        if (key.type() == Double.class) {
            return "F";
        }
        // An empty check box sends nothing, and so could not switch off what is on by default.
        return key.defaultValue().equals(false) ? "B" : "C";
    }

    private static String escape(String text) {
        return text.replace("&", "&amp;").replace("<", "&lt;").replace("\"", "&quot;");
    }

    /** Reads {@code Name="text" Name=12 Name}, or the filled-in descriptor. */
    static Values arguments(Command command, String data) {
        String text = data.strip();
        Map<String, String> fields = text.startsWith("<") ? fromXml(text) : fromFields(text);
        if (command.arguments().isEmpty()) {
            fields.remove(FILLER);
        }
        return Values.from(fields);
    }

    private static Map<String, String> fromFields(String text) {
        Map<String, String> fields = new LinkedHashMap<>();
        Matcher field = FIELD.matcher(text);
        int end = 0;
        while (field.find()) {
            String value = field.group(2) != null ? field.group(2) : field.group(3);
            fields.put(field.group(1), value == null ? "true" : value);
            end = field.end();
        }
        if (end < text.length()) {
            throw new DabcException("the arguments are not of the form Name=\"text\" Name=12");
        }
        return fields;
    }

    private static Map<String, String> fromXml(String text) {
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        Map<String, String> fields = new LinkedHashMap<>();
        try {
            XMLStreamReader xml = factory.createXMLStreamReader(new StringReader(text));
            while (xml.hasNext()) {
                if (xml.next() == XMLStreamReader.START_ELEMENT
                        && xml.getLocalName().equals("argument")) {
                    String name = xml.getAttributeValue(null, "name");
                    String value = xml.getAttributeValue(null, "value");
                    if (name != null && value != null && !value.isEmpty()) {
                        fields.put(name, value);
                    }
                }
            }
        } catch (XMLStreamException e) {
            throw new DabcException("the arguments begin like XML, but are not well-formed", e);
        }
        return fields;
    }
}
