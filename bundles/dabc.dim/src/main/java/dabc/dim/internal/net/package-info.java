/** The event loop and its sockets. Unless a method says otherwise, only the loop's thread calls it. */
@NullMarked
package dabc.dim.internal.net;

import org.jspecify.annotations.NullMarked;
