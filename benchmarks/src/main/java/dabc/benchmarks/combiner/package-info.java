@NullMarked
package dabc.benchmarks.combiner;

import org.jspecify.annotations.NullMarked;
