/** The event builder, and the rules by which it finds the fragments that belong together. */
@Export
@Version("1.0.0")
@NullMarked
package dabc.event.build;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
