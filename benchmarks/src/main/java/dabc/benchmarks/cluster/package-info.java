@NullMarked
package dabc.benchmarks.cluster;

import org.jspecify.annotations.NullMarked;
