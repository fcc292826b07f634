@NullMarked
package dabc.bnet.internal.worker;

import org.jspecify.annotations.NullMarked;
