/** Multicast over unreliable datagrams. */
@NullMarked
package dabc.verbs.internal.ud;

import org.jspecify.annotations.NullMarked;
