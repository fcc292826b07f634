@NullMarked
package dabc.roc.internal;

import org.jspecify.annotations.NullMarked;
