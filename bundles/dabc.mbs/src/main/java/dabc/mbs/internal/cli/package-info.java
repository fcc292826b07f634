@NullMarked
package dabc.mbs.internal.cli;

import org.jspecify.annotations.NullMarked;
