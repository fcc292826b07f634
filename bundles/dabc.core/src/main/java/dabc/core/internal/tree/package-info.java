@NullMarked
package dabc.core.internal.tree;

import org.jspecify.annotations.NullMarked;
