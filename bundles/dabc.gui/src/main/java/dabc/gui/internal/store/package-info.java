/** What operators keep: the layout, filters, record attributes and command arguments. */
@NullMarked
package dabc.gui.internal.store;

import org.jspecify.annotations.NullMarked;
