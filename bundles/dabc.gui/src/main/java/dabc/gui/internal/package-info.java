/** Puts the control room together, and serves it through Felix HTTP. */
@NullMarked
package dabc.gui.internal;

import org.jspecify.annotations.NullMarked;
