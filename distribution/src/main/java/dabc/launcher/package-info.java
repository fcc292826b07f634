@NullMarked
package dabc.launcher;

import org.jspecify.annotations.NullMarked;
