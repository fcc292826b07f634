/** The page, the JSON API with its events, and the metrics. Each request has a thread of the HTTP server's. */
@NullMarked
package dabc.gui.internal.web;

import org.jspecify.annotations.NullMarked;
