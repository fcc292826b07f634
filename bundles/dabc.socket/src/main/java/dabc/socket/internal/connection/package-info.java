@NullMarked
package dabc.socket.internal.connection;

import org.jspecify.annotations.NullMarked;
