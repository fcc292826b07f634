@NullMarked
package dabc.core.internal.config;

import org.jspecify.annotations.NullMarked;
