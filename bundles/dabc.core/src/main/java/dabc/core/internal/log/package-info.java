@NullMarked
package dabc.core.internal.log;

import org.jspecify.annotations.NullMarked;
