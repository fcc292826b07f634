package dabc.gui.internal.panel;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A control panel at one moment.
 *
 * @param progress of the button that runs or ran last
 * @param problems what the operator should mend, such as a missing setup file
 */
public record PanelView(
        String id,
        String title,
        List<Field> fields,
        List<Button> buttons,
        @Nullable Progress progress,
        List<String> problems) {}
