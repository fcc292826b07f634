/** What a plug-in is made of: modules, transports, devices and applications, with their ports and buffers. */
@Export
@Version("1.0.0")
@NullMarked
package dabc.core;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
