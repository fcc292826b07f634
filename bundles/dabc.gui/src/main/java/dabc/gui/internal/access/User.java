package dabc.gui.internal.access;

/** @param name what the log calls the sender */
public record User(String name, boolean isOperator) {}
