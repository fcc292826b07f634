@NullMarked
package dabc.abb.internal;

import org.jspecify.annotations.NullMarked;
