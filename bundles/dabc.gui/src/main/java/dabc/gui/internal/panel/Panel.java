package dabc.gui.internal.panel;

import dabc.gui.internal.panel.Action.Kind;
import dabc.gui.internal.panel.Action.Stage;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** A control panel: the sides that it works on, and its own buttons as the present state has them. */
record Panel(String id, String title, List<Side> sides, Supplier<List<Action>> ownActions) {
    List<Action> actions() {
        List<Action> all = new ArrayList<>(ownActions.get());
        Stage save = new Stage("Save the form", sequence -> sequence.remark("saved as " + Names.list(save())));
        all.add(new Action(Kind.SAVE, "Saves the form in its control file", "", false, List.of(save)));
        return all;
    }

    List<Path> save() {
        return sides.stream().map(side -> side.form().save()).toList();
    }

    List<Field> fields() {
        return sides.stream().flatMap(side -> side.fields().stream()).toList();
    }

    List<String> problems() {
        return sides.stream()
                .flatMap(side -> side.problems().stream())
                .filter(problem -> !problem.isEmpty())
                .distinct()
                .toList();
    }

    boolean overlaps(Panel other) {
        return sides.stream().anyMatch(other.sides::contains);
    }
}
