@NullMarked
package dabc.shell.internal;

import org.jspecify.annotations.NullMarked;
