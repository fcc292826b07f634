/** Measures DIM, and what it costs a node. */
@NullMarked
package dabc.benchmarks.dim;

import org.jspecify.annotations.NullMarked;
