/** Models that wrap another: on a transformed scale, or with its errors resampled. */
@NullMarked
package io.quantide.model.transform;

import org.jspecify.annotations.NullMarked;
