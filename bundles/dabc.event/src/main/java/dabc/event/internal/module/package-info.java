/** The modules that serve any format. */
@NullMarked
package dabc.event.internal.module;

import org.jspecify.annotations.NullMarked;
