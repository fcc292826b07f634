@NullMarked
package dabc.roc.internal.sim;

import org.jspecify.annotations.NullMarked;
