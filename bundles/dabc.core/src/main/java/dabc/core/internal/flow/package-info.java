@NullMarked
package dabc.core.internal.flow;

import org.jspecify.annotations.NullMarked;
