@NullMarked
package dabc.abb.internal.dma;

import org.jspecify.annotations.NullMarked;
