@NullMarked
package dabc.mbs.internal.format;

import org.jspecify.annotations.NullMarked;
