/** A DIM server: its services, its clients and its registration. */
@NullMarked
package dabc.dim.internal.server;

import org.jspecify.annotations.NullMarked;
