package io.quantide.model.arima;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The stepwise search by AICc of Hyndman and Khandakar (2008). Each candidate starts from the best
 * model so far and is dropped as soon as it cannot win.
 */
final class Search {
  /** The changes tried to the autoregressive and moving-average orders, simpler models first. */
  private static final int[][] MOVES = {
    {-1, 0}, {0, -1}, {1, 0}, {0, 1}, {-1, -1}, {-1, 1}, {1, -1}, {1, 1}
  };

  private static final int MAX_CANDIDATES = 94;
  private static final long SCREENING_BUDGET = 60_000_000;
  private static final long ESTIMATION_BUDGET = 40_000_000;
  private static final double SCREENING_TOLERANCE = 0.03;
  private static final double FINAL_TOLERANCE = 1e-5;
  private static final double REFIT_TOLERANCE = 0.01;

  /** Screening is exact over this many steps, and by conditional least squares after. */
  private static final int EXACT_STEPS = 150;

  /** Gaps are screened exactly when they are common and steps × state size² is below this. */
  private static final long AFFORDABLE_GAPS = 100_000;

  private static final double COMMON_GAPS = 0.1;

  private final Sample sample;
  private final Sample screened;
  private final OrderRange range;
  private final Budget budget = new Budget(SCREENING_BUDGET);
  private final Set<Order> visited = new HashSet<>();
  private final List<Estimate> admissible = new ArrayList<>();
  private final List<Estimate> marginal = new ArrayList<>();
  private @Nullable Estimate best;

  private Search(Sample sample, OrderRange range) {
    this.sample = sample;
    this.range = range;
    long steps = sample.values().length;
    long size = range.most().memory();
    boolean gapsMatter = sample.window().observed() < (1 - COMMON_GAPS) * steps;
    boolean exact = sample.complete() || (gapsMatter && steps * size * size < AFFORDABLE_GAPS);
    screened = exact ? sample : sample.filled(range.least());
  }

  /** Selects and estimates a model, from an earlier choice if there is one. */
  static Estimate select(Sample sample, OrderRange range, @Nullable Estimate earlier) {
    Search search = new Search(sample, range);
    search.begin(earlier);
    Estimate from = null;
    while (search.best != null && !search.best.equals(from)) {
      from = search.best;
      search.improve(from.order());
    }
    return search.finish();
  }

  /** Re-estimates one order. */
  static Estimate refit(Sample sample, Estimate earlier) {
    return polish(sample, earlier, REFIT_TOLERANCE, new Budget(ESTIMATION_BUDGET));
  }

  private void begin(@Nullable Estimate earlier) {
    boolean warm = earlier != null && range.contains(earlier.order());
    if (earlier != null && warm) {
      consider(earlier.order(), earlier.parameters());
    }
    List<Order> starts =
        new ArrayList<>(
            List.of(
                range.nearest(0, 0, 0, 0, true),
                range.nearest(0, 0, 0, 0, false),
                range.nearest(0, 1, 0, 1, true),
                range.nearest(1, 0, 1, 0, true)));
    if (!warm) {
      starts.add(range.nearest(2, 2, 1, 1, true));
    }
    for (Order order : starts) {
      consider(order, new double[order.parameters()]);
    }
  }

  /** Tries the neighbours of an order until one is better. */
  private void improve(Order at) {
    for (int i = 0; i < 2 * MOVES.length; i++) {
      int[] move = MOVES[i % MOVES.length];
      Order neighbour =
          i < MOVES.length
              ? at.with(
                  at.p(), at.q(), at.seasonalP() + move[0], at.seasonalQ() + move[1], at.constant())
              : at.with(
                  at.p() + move[0],
                  at.q() + move[1],
                  at.seasonalP(),
                  at.seasonalQ(),
                  at.constant());
      if (improves(neighbour)) {
        return;
      }
    }
    improves(at.withConstant(!at.constant()));
  }

  private boolean improves(Order order) {
    return best != null
        && range.contains(order)
        && consider(order, order.adopt(best.order(), best.parameters()));
  }

  private boolean consider(Order order, double[] start) {
    boolean affordable = visited.isEmpty() || (visited.size() < MAX_CANDIDATES && !budget.spent());
    if (!affordable || Double.isInfinite(order.penalty(sample.count())) || !visited.add(order)) {
      return false;
    }
    double rival = best == null ? Double.POSITIVE_INFINITY : best.aicc();
    Likelihood likelihood = new Likelihood(screened, order, EXACT_STEPS, budget);
    Estimate estimate = Optimizer.estimate(likelihood, start, SCREENING_TOLERANCE, rival);
    if (!admissible(estimate)) {
      marginal.add(estimate);
      return false;
    }
    admissible.add(estimate);
    if (estimate.aicc() < rival) {
      best = estimate;
      return true;
    }
    return false;
  }

  private boolean admissible(Estimate estimate) {
    return range.pinned() || Arma.of(estimate.order(), estimate.parameters()).clearOfUnitRoots();
  }

  /** Estimates the best candidate exactly, or the next best if that ends at a unit root. */
  private Estimate finish() {
    Budget left = new Budget(ESTIMATION_BUDGET);
    admissible.sort(Comparator.comparingDouble(Estimate::aicc));
    for (Estimate candidate : admissible) {
      Estimate polished = polish(sample, candidate, FINAL_TOLERANCE, left);
      if (admissible(polished)) {
        return polished;
      }
    }
    // Pinned orders can leave no candidate clear of a unit root.
    marginal.addAll(admissible);
    marginal.sort(Comparator.comparingDouble(Estimate::aicc));
    return polish(sample, marginal.get(0), FINAL_TOLERANCE, left);
  }

  private static Estimate polish(Sample sample, Estimate start, double tolerance, Budget budget) {
    Likelihood exact = new Likelihood(sample, start.order(), Integer.MAX_VALUE, budget);
    return Optimizer.estimate(exact, start.parameters(), tolerance, Double.POSITIVE_INFINITY);
  }
}
