@NullMarked
package dabc.benchmarks;

import org.jspecify.annotations.NullMarked;
