/** The control room under a large experiment, in headless Chromium. */
@NullMarked
package dabc.benchmarks.gui;

import org.jspecify.annotations.NullMarked;
