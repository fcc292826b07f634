/** Queue pairs and registered memory, on DiSNI's API and so on either provider. */
@NullMarked
package dabc.verbs.internal.queue;

import org.jspecify.annotations.NullMarked;
