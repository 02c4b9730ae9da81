/** Forecasting by seasonal decomposition with Loess. */
@NullMarked
package io.quantide.model.stl;

import org.jspecify.annotations.NullMarked;
