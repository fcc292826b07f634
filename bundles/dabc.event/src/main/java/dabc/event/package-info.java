/** What an event format supplies, and how parts read and write events of any format. Nothing allocates per event. */
@Export
@Version("1.0.0")
@NullMarked
package dabc.event;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
