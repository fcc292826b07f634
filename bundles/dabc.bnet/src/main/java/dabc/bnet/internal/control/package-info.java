@NullMarked
package dabc.bnet.internal.control;

import org.jspecify.annotations.NullMarked;
