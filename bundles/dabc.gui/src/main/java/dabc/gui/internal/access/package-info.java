/** Who may look, and who may command. */
@NullMarked
package dabc.gui.internal.access;

import org.jspecify.annotations.NullMarked;
