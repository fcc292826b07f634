@NullMarked
package exampleplugin;

import org.jspecify.annotations.NullMarked;
