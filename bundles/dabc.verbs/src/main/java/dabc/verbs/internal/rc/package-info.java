/** Reliable connections, as wires of the connection protocol. */
@NullMarked
package dabc.verbs.internal.rc;

import org.jspecify.annotations.NullMarked;
