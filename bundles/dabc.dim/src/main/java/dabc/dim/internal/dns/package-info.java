/** The DIM name server. */
@NullMarked
package dabc.dim.internal.dns;

import org.jspecify.annotations.NullMarked;
