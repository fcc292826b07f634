@NullMarked
package dabc.core.internal.setup;

import org.jspecify.annotations.NullMarked;
