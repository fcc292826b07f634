@NullMarked
package dabc.core.internal.node;

import org.jspecify.annotations.NullMarked;
