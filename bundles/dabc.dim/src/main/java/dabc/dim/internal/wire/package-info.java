/** The bytes of the DIM protocol: frames, packets and format strings. No sockets and no threads. */
@NullMarked
package dabc.dim.internal.wire;

import org.jspecify.annotations.NullMarked;
