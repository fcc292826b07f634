@NullMarked
package dabc.event.internal.cli;

import org.jspecify.annotations.NullMarked;
