/**
 * Exponential smoothing in innovations state space form, after Hyndman, Koehler, Ord and Snyder,
 * Forecasting with Exponential Smoothing (2008).
 */
@NullMarked
package io.quantide.model.ets;

import org.jspecify.annotations.NullMarked;
