/** The bytes that state is saved as, and their division into small records. */
@NullMarked
package io.quantide.state;

import org.jspecify.annotations.NullMarked;
