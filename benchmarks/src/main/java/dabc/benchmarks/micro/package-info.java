@NullMarked
package dabc.benchmarks.micro;

import org.jspecify.annotations.NullMarked;
