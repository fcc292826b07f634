/** The texts that nodes and their clients exchange beyond the 2009 records. */
@NullMarked
package dabc.dim.internal.call;

import org.jspecify.annotations.NullMarked;
