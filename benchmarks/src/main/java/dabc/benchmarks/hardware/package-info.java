@NullMarked
package dabc.benchmarks.hardware;

import org.jspecify.annotations.NullMarked;
