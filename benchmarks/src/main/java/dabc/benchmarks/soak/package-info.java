@NullMarked
package dabc.benchmarks.soak;

import org.jspecify.annotations.NullMarked;
