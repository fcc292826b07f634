/** What the tests share. */
@NullMarked
package dabc.dim.testing;

import org.jspecify.annotations.NullMarked;
