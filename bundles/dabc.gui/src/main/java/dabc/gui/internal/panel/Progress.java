package dabc.gui.internal.panel;

import java.util.List;

/**
 * How far a button's sequence has got.
 *
 * @param status {@code running}, {@code done}, {@code failed} or {@code cancelled}
 * @param message why it failed, who cancelled it, or what to know though it went well
 */
public record Progress(String button, String who, String status, List<Step> steps, String message) {}
