/** Models whose distributions are read from the series' own values and errors. */
@NullMarked
package io.quantide.model.empirical;

import org.jspecify.annotations.NullMarked;
