/** One series' life as a deterministic step: state and an input give state and events. */
@NullMarked
package io.quantide.engine;

import org.jspecify.annotations.NullMarked;
