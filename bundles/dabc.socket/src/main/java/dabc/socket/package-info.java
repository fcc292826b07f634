/** Connections between nodes: the one protocol, and what a device does to carry it. */
@Export
@Version("1.0.0")
@Capability(namespace = DabcName.LIBRARY, name = "libDabcNetTest.so")
@NullMarked
package dabc.socket;

import dabc.core.DabcName;
import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Capability;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
