/** The DIM subcommands. */
@NullMarked
package dabc.dim.internal.cli;

import org.jspecify.annotations.NullMarked;
