/** The JSON messages of the topics. Their schemas are the resources under {@code /schemas}. */
@NullMarked
package io.quantide.format.message;

import org.jspecify.annotations.NullMarked;
