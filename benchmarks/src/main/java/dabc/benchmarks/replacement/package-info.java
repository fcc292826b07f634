@NullMarked
package dabc.benchmarks.replacement;

import org.jspecify.annotations.NullMarked;
