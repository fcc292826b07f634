/** What the pages are shown: items by topic, with the versions from which each page's changes are worked out. */
@NullMarked
package dabc.gui.internal.board;

import org.jspecify.annotations.NullMarked;
