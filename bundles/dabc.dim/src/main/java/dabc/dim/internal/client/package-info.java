/** A DIM client: lookups, subscriptions, commands and calls. */
@NullMarked
package dabc.dim.internal.client;

import org.jspecify.annotations.NullMarked;
