@NullMarked
package dabc.roc.internal.format;

import org.jspecify.annotations.NullMarked;
