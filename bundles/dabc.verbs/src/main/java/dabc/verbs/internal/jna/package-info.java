/** A provider under DiSNI's API that calls libibverbs and librdmacm through JNA, and adds multicast. */
@NullMarked
package dabc.verbs.internal.jna;

import org.jspecify.annotations.NullMarked;
