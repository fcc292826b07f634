@NullMarked
package dabc.core.internal.memory;

import org.jspecify.annotations.NullMarked;
