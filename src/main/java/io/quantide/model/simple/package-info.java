/** The benchmark methods of Hyndman and Athanasopoulos, Forecasting: Principles and Practice. */
@NullMarked
package io.quantide.model.simple;

import org.jspecify.annotations.NullMarked;
