/** The messages of ROC boards, for plug-in authors. */
@Export
@Version("1.0.0")
@Capability(namespace = DabcName.LIBRARY, name = "libDabcRoc.so")
@Capability(namespace = DabcName.LIBRARY, name = "libDabcKnut.so")
@NullMarked
package dabc.roc;

import dabc.core.DabcName;
import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Capability;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
