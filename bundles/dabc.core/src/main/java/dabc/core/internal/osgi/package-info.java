@NullMarked
package dabc.core.internal.osgi;

import org.jspecify.annotations.NullMarked;
