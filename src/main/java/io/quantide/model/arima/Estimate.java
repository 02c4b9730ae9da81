package io.quantide.model.arima;

/**
 * An order with estimated parameters, laid out as {@link Order} describes.
 *
 * @param aicc less a term that depends on the sample alone
 */
record Estimate(Order order, double[] parameters, double aicc) {}
