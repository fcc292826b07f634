@NullMarked
package dabc.mbs.internal.file;

import org.jspecify.annotations.NullMarked;
