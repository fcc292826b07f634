@NullMarked
package dabc.event.internal.merge;

import org.jspecify.annotations.NullMarked;
