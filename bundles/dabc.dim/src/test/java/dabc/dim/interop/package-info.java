/** Tests against CERN's DIM. */
@NullMarked
package dabc.dim.interop;

import org.jspecify.annotations.NullMarked;
