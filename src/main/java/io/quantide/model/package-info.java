/** The contract of a forecasting model. Each family is a sub-package. */
@NullMarked
package io.quantide.model;

import org.jspecify.annotations.NullMarked;
