/** What a DIM client needs in order to talk to DABC nodes: names, records, the token, and commands with replies. */
@Export
@Version("1.0.0")
@NullMarked
package dabc.dim.node;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
