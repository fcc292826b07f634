package dabc.core.internal.cli;

import static java.util.Objects.requireNonNull;

import dabc.core.DabcException;
import dabc.core.DabcName;
import dabc.core.control.Subcommand;
import dabc.core.internal.log.Terminal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ServiceScope;
import picocli.CommandLine;
import picocli.CommandLine.Parameters;

/** Copies the installation's example plug-in under a new name. */
@Component(service = Subcommand.class, scope = ServiceScope.PROTOTYPE)
@DabcName("new-plugin")
@CommandLine.Command(description = "Write a Maven project with a module, its test and a setup.")
public final class NewPluginCommand implements Subcommand {
    private static final Pattern NAME = Pattern.compile("[A-Za-z][A-Za-z0-9_-]{0,63}");
    private static final String EXAMPLE_PACKAGE = "exampleplugin";
    private static final String EXAMPLE_HOME = "${project.basedir}/../..";
    private static final Pattern TO_REPLACE =
            Pattern.compile(EXAMPLE_PACKAGE + "|\\bexample\\b|" + Pattern.quote(EXAMPLE_HOME));

    @Parameters(paramLabel = "NAME", description = "The name of the plug-in, and of its new folder.")
    private String name = "";

    @Override
    public Integer call() {
        if (!NAME.matcher(name).matches()) {
            throw new DabcException("\"" + name
                    + "\" cannot name a plug-in: use a letter, and then at most 63 letters, digits, - and _");
        }
        Path home = Path.of(System.getProperty("dabc.home", "")).toAbsolutePath();
        Path example = home.resolve("examples/plugin");
        String javaPackage = name.toLowerCase(Locale.ROOT).replace("-", "") + "plugin";
        Map<String, String> words = Map.of(
                EXAMPLE_PACKAGE,
                javaPackage,
                "example",
                name,
                EXAMPLE_HOME,
                home.toString().replace("&", "&amp;").replace("<", "&lt;"));
        List<Path> files = filesOf(example);
        try {
            Path project = Files.createDirectory(Path.of(name));
            for (Path file : files) {
                Path copy = project.resolve(file.toString().replace(EXAMPLE_PACKAGE, javaPackage));
                Files.createDirectories(requireNonNull(copy.getParent()));
                Files.writeString(
                        copy,
                        TO_REPLACE
                                .matcher(Files.readString(example.resolve(file)))
                                .replaceAll(
                                        found -> Matcher.quoteReplacement(requireNonNull(words.get(found.group())))));
                Terminal.info(copy.toString());
            }
        } catch (IOException e) {
            throw new DabcException("cannot make the folder " + name + ": " + DabcException.describe(e), e);
        }
        Terminal.info("\nNext: cd " + name + " && mvn package && dabc run --deploy target setup.xml");
        return 0;
    }

    /** Without what someone's build or trial run has left there. */
    private static List<Path> filesOf(Path example) {
        try (Stream<Path> sources = Files.walk(example.resolve("src"))) {
            return Stream.concat(
                            Stream.of(Path.of("pom.xml"), Path.of("setup.xml")),
                            sources.filter(Files::isRegularFile)
                                    .map(example::relativize)
                                    .sorted())
                    .toList();
        } catch (IOException e) {
            throw new DabcException("cannot read the example plug-in " + example + ": " + DabcException.describe(e), e);
        }
    }
}
