/** Questions about whole future paths, answered by seeded simulation. */
@NullMarked
package io.quantide.model.path;

import org.jspecify.annotations.NullMarked;
