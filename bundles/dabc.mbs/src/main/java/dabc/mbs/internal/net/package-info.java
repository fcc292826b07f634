@NullMarked
package dabc.mbs.internal.net;

import org.jspecify.annotations.NullMarked;
