/** Demand that is often zero. */
@NullMarked
package io.quantide.model.intermittent;

import org.jspecify.annotations.NullMarked;
