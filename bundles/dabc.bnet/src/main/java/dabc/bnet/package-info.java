/** What an experiment needs for a BNET worker with its own combiner, builder, filter and storage. */
@Export
@Version("1.0.0")
@Capability(namespace = DabcName.LIBRARY, name = "libDabcBnet.so")
@Capability(namespace = DabcName.LIBRARY, name = "libBnetTest.so")
@Capability(namespace = DabcName.LIBRARY, name = "libBnetMbs.so")
@NullMarked
package dabc.bnet;

import dabc.core.DabcName;
import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Capability;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
