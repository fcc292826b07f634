@NullMarked
package dabc.bnet.internal;

import org.jspecify.annotations.NullMarked;
