/** The balance of a run: where the events of each part, link and route between nodes have gone. It does no I/O. */
@NullMarked
package dabc.core.internal.balance;

import org.jspecify.annotations.NullMarked;
