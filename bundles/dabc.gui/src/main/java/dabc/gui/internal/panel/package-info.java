/** The DABC, MBS and combined control panels: their forms, and what each button does. */
@NullMarked
package dabc.gui.internal.panel;

import org.jspecify.annotations.NullMarked;
