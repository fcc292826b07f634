package dabc.gui.internal.panel;

import java.util.List;

/** One half of the experiment, DABC or MBS, with its form. One sequence at a time may work on it. */
interface Side {
    Form form();

    /** Looks at the files and hosts that the form names, which may take a while. */
    void survey();

    List<Field> fields();

    /** What the operator should know or mend. */
    List<String> problems();
}
