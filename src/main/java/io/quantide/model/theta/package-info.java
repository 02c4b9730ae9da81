/** The Theta method of Assimakopoulos and Nikolopoulos (2000). */
@NullMarked
package io.quantide.model.theta;

import org.jspecify.annotations.NullMarked;
