@NullMarked
package dabc.socket.internal.tcp;

import org.jspecify.annotations.NullMarked;
