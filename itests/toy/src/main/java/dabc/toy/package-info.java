/**
 * A format that is as unlike MBS as possible, to test that the event layer assumes nothing of MBS. It is big-endian, its
 * numbers wrap after 16 bits, and its sizes may be odd.
 *
 * <pre>
 * event   0  0xE7
 *         1  trigger; 200 starts and 201 stops a source
 *         2  number, 16 bits
 *         4  size in bytes with this header, 24 bits
 *         7  blocks
 *
 * block   0  source
 *         1  count of samples
 *         2  samples of 16 bits, then 0xAA up to a multiple of 5 bytes
 * </pre>
 */
@NullMarked
package dabc.toy;

import org.jspecify.annotations.NullMarked;
