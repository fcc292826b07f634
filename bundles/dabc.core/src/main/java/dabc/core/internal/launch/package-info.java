@NullMarked
package dabc.core.internal.launch;

import org.jspecify.annotations.NullMarked;
