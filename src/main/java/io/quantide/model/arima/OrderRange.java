package io.quantide.model.arima;

/**
 * The orders a search may visit: all from {@code least} to {@code most}, with their differences.
 */
record OrderRange(Order least, Order most) {

  /** The order in range that is nearest to the one given. */
  Order nearest(int p, int q, int seasonalP, int seasonalQ, boolean constant) {
    return least.with(
        clamp(p, least.p(), most.p()),
        clamp(q, least.q(), most.q()),
        clamp(seasonalP, least.seasonalP(), most.seasonalP()),
        clamp(seasonalQ, least.seasonalQ(), most.seasonalQ()),
        least.constant() || (constant && most.constant()));
  }

  boolean contains(Order order) {
    return order.equals(
        nearest(order.p(), order.q(), order.seasonalP(), order.seasonalQ(), order.constant()));
  }

  /** Whether nothing but the constant is left to choose. */
  boolean pinned() {
    return least.coefficients() == most.coefficients();
  }

  private static int clamp(int value, int low, int high) {
    return Math.max(low, Math.min(high, value));
  }
}
