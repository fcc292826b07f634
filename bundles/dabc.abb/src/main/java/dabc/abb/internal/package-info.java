@Capability(namespace = DabcName.LIBRARY, name = "libDabcAbb.so")
@Capability(namespace = DabcName.LIBRARY, name = "libpcidriver.so")
@Capability(namespace = DabcName.LIBRARY, name = "libmprace.so")
@NullMarked
package dabc.abb.internal;

import dabc.core.DabcName;
import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Capability;
