/** Timestamps, frequencies, and the grids of steps they make in a zone. */
@NullMarked
package io.quantide.time;

import org.jspecify.annotations.NullMarked;
