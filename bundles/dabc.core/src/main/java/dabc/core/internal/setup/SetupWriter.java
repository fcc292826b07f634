package dabc.core.internal.setup;

import static java.util.Objects.requireNonNull;

import dabc.core.DabcException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Writes a setup file anew, with changes to one context. Variables, defaults and the other contexts stay, so that a
 * value that was inherited still is. What came from the command line or the environment becomes a variable.
 */
public final class SetupWriter {
    private static final Pattern VARIABLE = Pattern.compile("\\$\\{([^}]*)}");
    private static final Pattern XML_NAME = Pattern.compile("[\\p{L}_][\\p{L}\\d_.-]*");
    private static final Pattern NOT_IN_XML = Pattern.compile("[\\x00-\\x08\\x0B\\x0C\\x0E-\\x1F]");

    /** These differ from one installation or process to the next, as they should. */
    private static final Set<String> BUILT_IN =
            Set.of("DABCSYS", "DABCUSERDIR", "DABCWORKDIR", "DABCNODEID", "DABCNUMNODES", "host", "Context");

    /** Setups have no escape for "${", but what a variable gives is not expanded again. */
    private static final String DOLLAR = "DABCDOLLAR";

    private final SetupContext context;
    private final Map<Element, Element> copies = new HashMap<>();
    private final Map<List<Step>, Element> objects = new HashMap<>();
    private final Set<String> usedVariables = new TreeSet<>();
    private final Element root;

    public SetupWriter(SetupContext context) {
        this.context = context;
        SetupFile file = context.file();
        root = copy(file.root);
        for (String name : usedVariables) {
            boolean declared = file.root
                    .first("Variables")
                    .flatMap(all -> all.first(name))
                    .filter(variable -> !variable.value().isEmpty())
                    .isPresent();
            String value = file.overrides.get(name);
            if (value == null && !declared && !BUILT_IN.contains(name)) {
                value = file.environment.get(name);
            }
            if (value != null) {
                setVariable(name, literal(value));
            }
        }
    }

    private Element copy(Element original) {
        Element copy = new Element(original.tag(), "", 0);
        copy.attributes.putAll(original.attributes);
        copy.text.append(Element.trim(original.text.toString()));
        Stream.concat(copy.attributes.values().stream(), Stream.of(copy.text))
                .flatMap(text -> VARIABLE.matcher(text).results())
                .forEach(use -> usedVariables.add(use.group(1)));
        original.children.forEach(child -> copy.children.add(copy(child)));
        copies.put(original, copy);
        return copy;
    }

    private void setVariable(String name, String text) {
        setValue(root.first("Variables").orElseGet(() -> addFirst(root, "Variables")), name, text);
    }

    private String literal(String text) {
        if (text.contains("${")) {
            setVariable(DOLLAR, "$");
        }
        return text.replace("${", "${" + DOLLAR + "}{");
    }

    /** Gives the object at this path a value that comes before all others in the file. */
    public void put(List<Step> path, String key, String text) {
        Element object = objectAt(path);
        object.attributes.remove(key);
        setValue(object, key, literal(text));
    }

    private static void setValue(Element owner, String key, String text) {
        if (!XML_NAME.matcher(key).matches() || NOT_IN_XML.matcher(text).find()) {
            throw new DabcException(key + " cannot be saved: XML does not allow its name, or a character in its value");
        }
        Element element = owner.first(key).orElseGet(() -> addFirst(owner, key));
        element.text.setLength(0);
        element.attributes.put("value", text);
    }

    private static Element addFirst(Element owner, String tag) {
        Element element = new Element(tag, "", 0);
        owner.children.add(0, element);
        return element;
    }

    private Element objectAt(List<Step> path) {
        if (path.isEmpty()) {
            return requireNonNull(copies.get(context.element()));
        }
        Element known = objects.get(path);
        if (known == null) {
            known = objectIn(objectAt(path.subList(0, path.size() - 1)), path);
            objects.put(path, known);
        }
        return known;
    }

    /** The object's own element if that has the first word, else a new one in front. */
    private Element objectIn(Element owner, List<Step> path) {
        Step step = path.get(path.size() - 1);
        List<Element> named = context.elementsFor(path).stream()
                .filter(each -> owner.children.contains(copies.get(each)))
                .toList();
        if (!named.isEmpty()
                && List.of(step.name(), step.alias()).contains(context.attribute(named.get(0), step.attribute()))) {
            return requireNonNull(copies.get(named.get(0)));
        }
        // In a 2009 file a second <Port> would hide the one that is there; an <InputPort> does not.
        Element fresh = addFirst(
                owner,
                named.isEmpty() ? step.tag() : step.tags().get(step.tags().size() - 1));
        if (!step.name().isEmpty()) {
            fresh.attributes.put(step.attribute(), literal(step.name()));
        }
        return fresh;
    }

    public String text() {
        StringBuilder xml = new StringBuilder("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
        write(root, "", xml);
        return xml.toString();
    }

    private static void write(Element element, String indent, StringBuilder xml) {
        xml.append(indent).append('<').append(element.tag());
        element.attributes.forEach((name, text) ->
                xml.append(' ').append(name).append("=\"").append(escaped(text)).append('"'));
        if (element.children.isEmpty() && element.text.isEmpty()) {
            xml.append("/>\n");
            return;
        }
        xml.append('>').append(escaped(element.text.toString()));
        if (!element.children.isEmpty()) {
            xml.append('\n');
            element.children.forEach(child -> write(child, indent + "  ", xml));
            xml.append(indent);
        }
        xml.append("</").append(element.tag()).append(">\n");
    }

    private static String escaped(String text) {
        return text.replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;")
                .replace("\n", "&#10;")
                .replace("\r", "&#13;")
                .replace("\t", "&#9;");
    }
}
