/** Run numbers and run records. A run lasts from the first DoStart after DoConfigure to the next DoHalt. */
@NullMarked
package dabc.core.internal.runs;

import org.jspecify.annotations.NullMarked;
