package io.quantide.model.ets;

/**
 * A form's parameters for a {@link Window}, in its scaled units.
 *
 * @param loss as {@link Likelihood} defines it; infinite if the form could not be fitted
 */
record Estimate(Form form, double[] parameters, double loss) {
  boolean feasible() {
    return loss < Double.POSITIVE_INFINITY;
  }

  /** AICc, less a constant that is the same for every form. */
  double aicc(int observed) {
    int k = form.estimated() + 1;
    return 2 * loss + 2.0 * k * observed / (observed - k - 1);
  }

  /** By more than rounding could decide. */
  boolean beats(Estimate other) {
    return loss < other.loss - 1e-6;
  }
}
