package dabc.gui.internal.panel;

import dabc.gui.internal.panel.Action.Kind;
import dabc.gui.internal.panel.Action.Stage;
import java.util.List;

/** The button that runs a field as shell text; no other does. */
final class ShellButton {
    private ShellButton() {}

    static Action of(Kind kind, Form form, Entry field, Master master, String userPath, Surroundings around) {
        String text = form.get(field);
        Stage stage = new Stage("Run the shell script on " + master.host, sequence -> {
            around.log(System.Logger.Level.INFO, sequence.who + " runs on " + master.host + ": " + text);
            new Script("script", master, around)
                    .runText(sequence, "cd \"$1\" && exec sh -c \"$2\"", List.of(userPath, text));
        });
        return new Action(
                kind,
                "Runs the field \"" + field.label() + "\" in a shell on the master node, in the user path",
                Action.when(text.isEmpty(), "the field \"" + field.label() + "\" is empty"),
                false,
                List.of(stage));
    }
}
