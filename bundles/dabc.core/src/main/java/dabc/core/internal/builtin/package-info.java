@NullMarked
package dabc.core.internal.builtin;

import org.jspecify.annotations.NullMarked;
