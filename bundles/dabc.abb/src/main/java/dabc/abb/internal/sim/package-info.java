@NullMarked
package dabc.abb.internal.sim;

import org.jspecify.annotations.NullMarked;
