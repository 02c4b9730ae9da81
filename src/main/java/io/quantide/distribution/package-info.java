/** Forecast distributions. Probabilities are always fractions, never percentages. */
@NullMarked
package io.quantide.distribution;

import org.jspecify.annotations.NullMarked;
