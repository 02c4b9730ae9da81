/** Reads observations and forecasts from files as people and programs save them. */
@NullMarked
package io.quantide.format.file;

import org.jspecify.annotations.NullMarked;
