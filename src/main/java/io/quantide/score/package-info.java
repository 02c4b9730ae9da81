/**
 * Scores of forecasts against what happened, singly and running. Lower is better, but for skill.
 */
@NullMarked
package io.quantide.score;

import org.jspecify.annotations.NullMarked;
