/** The experiment as DIM shows it. One thread follows it and fills the board; requests and DIM's loop only hand over. */
@NullMarked
package dabc.gui.internal.model;

import org.jspecify.annotations.NullMarked;
