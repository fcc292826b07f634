/** A node's DIM face. */
@NullMarked
package dabc.dim.internal.face;

import org.jspecify.annotations.NullMarked;
