package dabc.gui.internal.panel;

/** A field of a form. The hint is the default that is in force while the value is empty. */
public record Field(String name, String label, String value, String hint) {}
