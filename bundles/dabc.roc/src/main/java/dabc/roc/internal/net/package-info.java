@NullMarked
package dabc.roc.internal.net;

import org.jspecify.annotations.NullMarked;
