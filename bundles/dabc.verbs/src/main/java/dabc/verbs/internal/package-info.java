@Capability(namespace = DabcName.LIBRARY, name = "libDabcVerbs.so")
@NullMarked
package dabc.verbs.internal;

import dabc.core.DabcName;
import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Capability;
