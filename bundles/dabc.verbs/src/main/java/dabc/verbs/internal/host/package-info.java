/** What Linux says of this machine's RDMA ports and limits. It needs no native code. */
@NullMarked
package dabc.verbs.internal.host;

import org.jspecify.annotations.NullMarked;
