/** Pools of models, the weights that they learn, their calibration, and the default ensemble. */
@NullMarked
package io.quantide.combine;

import org.jspecify.annotations.NullMarked;
