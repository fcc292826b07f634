package dabc.gui.internal.panel;

import dabc.core.DabcException;

/**
 * A field of a form, as it is declared.
 *
 * @param name also its element in the control file
 * @param prompt what the 2009 GUI writes beside the value; empty for a field that is not saved
 */
record Entry(String name, String label, String prompt, Type type) {
    private static final int LONGEST = 4096;

    enum Type {
        TEXT,
        HOST,
        COUNT
    }

    /** The value to keep. */
    String check(String typed) {
        String value = typed.strip();
        if (value.length() > LONGEST) {
            throw new DabcException(label + " is longer than " + LONGEST + " characters");
        }
        if (value.codePoints().anyMatch(Entry::isUnfit)) {
            throw new DabcException(label + " must be one line, without control characters");
        }
        if (type == Type.HOST && !value.matches("|(\\w[\\w.-]*@)?[\\w:][\\w.:%-]*")) {
            throw new DabcException(
                    label + " is \"" + value + "\", but must be HOST or USER@HOST, and neither may begin with -");
        }
        if (type == Type.COUNT && !value.matches("[0-9]{0,4}")) {
            throw new DabcException(label + " is \"" + value + "\", but must be a number from 0 to 9999");
        }
        // The 2009 GUI needs a number in the file, and has 0 for none.
        return type == Type.COUNT ? value.replaceFirst("^0+", "") : value;
    }

    /** Neither XML nor a command line can hold these. */
    private static boolean isUnfit(int character) {
        return Character.isISOControl(character)
                || Character.getType(character) == Character.SURROGATE
                || character == 0xFFFE
                || character == 0xFFFF;
    }
}
