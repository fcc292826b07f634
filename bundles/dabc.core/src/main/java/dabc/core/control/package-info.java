/** What drives a node: its state machine and object tree, run functions, control systems and subcommands. */
@Export
@Version("1.0.0")
@NullMarked
package dabc.core.control;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
