/** The commands. */
@NullMarked
package io.quantide.cli;

import org.jspecify.annotations.NullMarked;
