@NullMarked
package dabc.core.internal.assembly;

import org.jspecify.annotations.NullMarked;
