@NullMarked
package dabc.core.internal.check;

import org.jspecify.annotations.NullMarked;
