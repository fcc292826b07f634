/** A stand-in for MBS nodes: their DIM services and commands, and servers with made-up events. */
@NullMarked
package dabc.gui.internal.mbssim;

import org.jspecify.annotations.NullMarked;
