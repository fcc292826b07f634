package dabc.core.internal.setup;

/** A value from the setup file with its variables expanded, and the element that gave it under this key. */
public record Entry(String key, String text, Element source) {}
