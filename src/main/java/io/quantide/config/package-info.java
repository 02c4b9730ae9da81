/** Settings, each declared once, their limits, and the model expression parser. */
@NullMarked
package io.quantide.config;

import org.jspecify.annotations.NullMarked;
