@NullMarked
package dabc.bnet.internal.flow;

import org.jspecify.annotations.NullMarked;
