@NullMarked
package dabc.event.internal.file;

import org.jspecify.annotations.NullMarked;
