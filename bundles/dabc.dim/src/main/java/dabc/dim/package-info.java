/**
 * DIM, CERN's Distributed Information Management protocol: {@link dabc.dim.DimServer}, {@link dabc.dim.DimClient} and
 * {@link dabc.dim.DimNameServer}.
 *
 * <p>Each of the three runs one event loop. Their methods may be called from any thread. Handlers and listeners run,
 * and futures complete, on that loop: they must return promptly and never wait for another DIM result. Futures fail
 * with an {@link java.io.IOException} whose message is written for an operator.
 */
@Export
@Version("1.0.0")
@NullMarked
package dabc.dim;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
