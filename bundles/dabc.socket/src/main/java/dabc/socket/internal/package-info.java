@NullMarked
package dabc.socket.internal;

import org.jspecify.annotations.NullMarked;
