@NullMarked
package dabc.abb.internal.driver;

import org.jspecify.annotations.NullMarked;
