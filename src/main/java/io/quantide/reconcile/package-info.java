/** Summing structures, and the projection of base forecasts onto them. */
@NullMarked
package io.quantide.reconcile;

import org.jspecify.annotations.NullMarked;
