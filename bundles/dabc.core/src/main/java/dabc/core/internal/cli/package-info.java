@NullMarked
package dabc.core.internal.cli;

import org.jspecify.annotations.NullMarked;
