/**
 * Who builds which packet, as two state machines without I/O, clocks or threads. docs/bnet-protocol.md gives the rules
 * and says why they lose nothing.
 */
@NullMarked
package dabc.bnet.internal.protocol;

import org.jspecify.annotations.NullMarked;
