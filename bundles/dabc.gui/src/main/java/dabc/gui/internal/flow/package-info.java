/** The picture of the data flow, and where it is held up. It is worked out from the nodes' digests, without I/O. */
@NullMarked
package dabc.gui.internal.flow;

import org.jspecify.annotations.NullMarked;
