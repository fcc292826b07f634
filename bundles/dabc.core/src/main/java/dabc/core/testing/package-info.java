/** For unit tests of plug-ins: the real runtime, without an OSGi framework. */
@Export
@Version("1.0.0")
@NullMarked
package dabc.core.testing;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
