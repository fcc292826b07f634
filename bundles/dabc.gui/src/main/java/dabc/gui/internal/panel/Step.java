package dabc.gui.internal.panel;

/**
 * One step of a sequence.
 *
 * @param status {@code pending}, {@code running}, {@code done}, {@code failed} or {@code skipped}
 * @param detail such as "2 of 5 Ready"
 */
public record Step(String text, String status, String detail) {}
