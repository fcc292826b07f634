@NullMarked
package dabc.socket.internal.nettest;

import org.jspecify.annotations.NullMarked;
