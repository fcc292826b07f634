package dabc.gui.internal.panel;

/**
 * A button of a panel.
 *
 * @param group {@code run}, {@code process} or {@code other}
 * @param whyNot empty while it is enabled
 * @param dangerous whether to ask before it is pressed
 */
public record Button(
        String id, String label, String meaning, String group, boolean enabled, String whyNot, boolean dangerous) {}
