@NullMarked
package dabc.roc.internal.event;

import org.jspecify.annotations.NullMarked;
