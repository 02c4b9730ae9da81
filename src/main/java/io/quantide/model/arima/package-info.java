/**
 * Seasonal ARIMA by exact Gaussian likelihood, with automatic orders.
 *
 * <p>Throughout, a polynomial is an array of coefficients by rising power whose first is 1, and
 * variances are in units of the innovation variance.
 */
@NullMarked
package io.quantide.model.arima;

import org.jspecify.annotations.NullMarked;
