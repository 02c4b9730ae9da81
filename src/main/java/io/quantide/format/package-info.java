/** What messages and files share: timestamps, series ids and safe text. */
@NullMarked
package io.quantide.format;

import org.jspecify.annotations.NullMarked;
