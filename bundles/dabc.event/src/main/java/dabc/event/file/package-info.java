/** The one writer and reader of event files, and what a format supplies for them: a {@link dabc.event.file.FileLayout}. */
@Export
@Version("1.0.0")
@NullMarked
package dabc.event.file;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
