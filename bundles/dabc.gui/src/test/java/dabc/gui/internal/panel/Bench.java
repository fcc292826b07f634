package dabc.gui.internal.panel;

import static org.assertj.core.api.Assertions.catchThrowable;

import dabc.core.DabcException;
import dabc.dim.node.Token;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;

/** Panels on a fake experiment, in a folder of their own. */
abstract class Bench {
    static final Token TOKEN = Token.of("beamtime");

    final FakeExperiment experiment = new FakeExperiment();
    final List<String> log = new CopyOnWriteArrayList<>();
    final Map<String, String> environment = new HashMap<>();
    Duration patience = Duration.ofSeconds(60);

    @TempDir
    Path folder;

    private ControlPanels panels;

    /** Made at the first call. */
    ControlPanels panels() {
        if (panels == null) {
            panels = new ControlPanels(
                    new Surroundings(
                            experiment,
                            TOKEN,
                            environment,
                            folder,
                            folder.resolve("dabc"),
                            patience,
                            Surroundings.secretsOf(TOKEN, environment),
                            (level, text) -> log.add(text)),
                    Set.of("dabc", "mbs", "dabs"));
        }
        return panels;
    }

    @AfterEach
    void closePanels() {
        if (panels != null) {
            panels.close();
            panels = null;
        }
    }

    PanelView view(String panel) {
        return panels().views().stream()
                .filter(view -> view.id().equals(panel))
                .findFirst()
                .orElseThrow();
    }

    String whyNot(String panel, String id) {
        return view(panel).buttons().stream()
                .filter(button -> button.id().equals(id))
                .findFirst()
                .orElseThrow()
                .whyNot();
    }

    List<String> enabled(String panel) {
        return view(panel).buttons().stream()
                .filter(Button::enabled)
                .map(Button::id)
                .toList();
    }

    void press(String panel, String button) {
        panels().press(panel, button, "anna").join();
    }

    /** Why the button fails, or is refused. */
    String failure(String panel, String button) {
        Throwable failure = catchThrowable(() -> press(panel, button));
        return failure == null ? "it succeeded" : DabcException.describe(failure);
    }

    Path script(String path, String text) throws IOException {
        Path file = folder.resolve(path);
        Files.createDirectories(file.getParent());
        Files.writeString(file, "#!/bin/sh\n" + text + "\n");
        return Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rwx------"));
    }

    static void until(Callable<Boolean> condition) {
        Awaitility.await()
                .pollInterval(Duration.ofMillis(10))
                .atMost(Duration.ofSeconds(60))
                .until(condition);
    }
}
