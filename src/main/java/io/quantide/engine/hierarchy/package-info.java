/** One hierarchy's life as a deterministic machine, driven by its series' events. */
@NullMarked
package io.quantide.engine.hierarchy;

import org.jspecify.annotations.NullMarked;
