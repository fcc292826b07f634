/** MBS events for plug-in authors. Nothing here allocates per event. */
@Export
@Version("1.0.0")
@Capability(namespace = DabcName.LIBRARY, name = "libDabcMbs.so")
@NullMarked
package dabc.mbs;

import dabc.core.DabcName;
import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Capability;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
