package io.quantide.model.ets;

import static io.quantide.model.ets.Form.ALPHA;
import static io.quantide.model.ets.Form.LEVEL;
import static io.quantide.model.ets.Form.PHI;
import static io.quantide.model.ets.Form.SEASONS;
import static io.quantide.model.ets.Form.SLOPE;

import io.quantide.model.ets.Form.Season;
import io.quantide.model.simple.ClassicalDecomposition;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;

/** Fits forms to one window. The likelihood has local maxima, so where a search starts matters. */
final class Estimator {
  private static final double[][] STARTS = {{0.3, 0.01, 0.05, 0.97}};

  private final Window window;
  private final Likelihood likelihood;
  private final Map<Season, double[]> indices = new EnumMap<>(Season.class);
  private final Map<Form, Estimate> estimates = new HashMap<>();

  Estimator(Window window) {
    this.window = window;
    this.likelihood = new Likelihood(window);
  }

  Estimate estimate(Form form) {
    Estimate best = estimates.get(form);
    if (best == null) {
      best = resume(form, STARTS[0]);
      for (int i = 1; i < STARTS.length; i++) {
        best = best.better(resume(form, STARTS[i]));
      }
      estimates.put(form, best);
    }
    return best;
  }

  /** Searches from these values of α, β, γ and φ. */
  Estimate resume(Form form, double[] smoothing) {
    double[] start = initialStates(form);
    System.arraycopy(smoothing, 0, start, 0, LEVEL);
    Estimate estimate = Descent.from(likelihood, form, start);
    return estimate.feasible() ? estimate : Descent.from(likelihood, form, cautious(form));
  }

  /** Classical seasonal indices, and a line through the first seasonally adjusted values. */
  private double[] initialStates(Form form) {
    double[] y = window.scaled;
    double[] season =
        indices.computeIfAbsent(
            form.season(),
            kind ->
                form.seasonal()
                    ? ClassicalDecomposition.indices(y, form.period(), form.proportional())
                    : new double[1]);
    int count = 0;
    double meanTime = 0;
    double meanValue = 0;
    double spread = 0;
    double covariation = 0;
    for (int t = 0; t < y.length && count < Math.max(10, 2 * form.period()); t++) {
      double index = season[t % form.period()];
      double adjusted = form.proportional() ? y[t] / index : y[t] - index;
      if (!Double.isNaN(adjusted)) {
        double time = t + 1 - meanTime;
        meanTime += time / ++count;
        meanValue += (adjusted - meanValue) / count;
        spread += time * (t + 1 - meanTime);
        covariation += time * (adjusted - meanValue);
      }
    }
    double[] x = new double[form.size()];
    x[SLOPE] = form.trended() ? covariation / spread : 0;
    x[LEVEL] = meanValue - x[SLOPE] * meanTime;
    System.arraycopy(season, 0, x, SEASONS, form.period() - 1);
    return x;
  }

  /** A start whose predictions stay positive: no slope and a flat season. */
  private double[] cautious(Form form) {
    double[] x = new double[form.size()];
    Arrays.fill(x, SEASONS, x.length, form.proportional() ? 1 : 0);
    x[ALPHA] = 0.3;
    x[PHI] = 0.9;
    x[LEVEL] = window.scaled[0];
    return x;
  }
}
