@NullMarked
package dabc.mbs.internal.module;

import org.jspecify.annotations.NullMarked;
