package io.quantide.model.path;

/**
 * The answer to a {@link PathQuestion}.
 *
 * @param value the mean of a total, maximum or minimum; the chance of crossing; or the stock
 * @param quantiles of a total, maximum or minimum, at the forecast's levels; otherwise empty
 */
public record PathAnswer(PathQuestion question, double value, double[] quantiles) {}
