@NullMarked
package dabc.benchmarks.speed;

import org.jspecify.annotations.NullMarked;
