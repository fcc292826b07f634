@NullMarked
package dabc.core.internal.describe;

import org.jspecify.annotations.NullMarked;
