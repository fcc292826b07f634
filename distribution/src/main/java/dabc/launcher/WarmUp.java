package dabc.launcher;

import java.io.IOException;
import java.io.StringReader;
import java.nio.channels.Selector;
import java.nio.channels.ServerSocketChannel;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.HashSet;
import java.util.List;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.parsers.SAXParserFactory;
import org.osgi.framework.Bundle;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.DefaultHandler;

/** Loads the slowest parts of what a node will need, on the main thread, which is idle while the framework starts. */
final class WarmUp {
    /** The first use of a record's equals and hashCode generates classes that all later ones share. */
    private record Shape(long first, Object second, Object third) {}

    private WarmUp() {}

    @SuppressWarnings("ModifiedButNotUsed")
    static void jdk() throws IOException {
        try {
            SAXParserFactory.newDefaultInstance()
                    .newSAXParser()
                    .parse(new InputSource(new StringReader("<a b='c'/>")), new DefaultHandler());
        } catch (ParserConfigurationException | SAXException e) {
            throw new IOException(e);
        }
        DateTimeFormatter.ISO_LOCAL_TIME.formatTo(LocalDateTime.now(ZoneId.systemDefault()), new StringBuilder());
        Selector.open().close();
        ServerSocketChannel.open().close();
        new HashSet<Shape>().addAll(List.of(new Shape(0, "", ""), new Shape(0, "", "")));
    }

    /** Picocli's class files are too old for the JVM's class archive. */
    static void commandLineParser(Bundle picocli) throws IOException {
        try {
            Object command = picocli.loadClass("picocli.CommandLine$HelpCommand")
                    .getConstructor()
                    .newInstance();
            Class<?> parser = picocli.loadClass("picocli.CommandLine");
            parser.getMethod("parseArgs", String[].class)
                    .invoke(parser.getConstructor(Object.class).newInstance(command), (Object) new String[] {"run"});
        } catch (ReflectiveOperationException e) {
            throw new IOException(e);
        }
    }
}
