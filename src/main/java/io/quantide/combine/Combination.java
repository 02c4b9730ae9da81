package io.quantide.combine;

import io.quantide.combine.Panel.Vote;
import io.quantide.distribution.Distribution;
import io.quantide.distribution.Distributions;
import io.quantide.distribution.Gaussian;
import io.quantide.distribution.Normal;
import io.quantide.distribution.Sample;
import io.quantide.model.FittedModel;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The weighted sum of a pool's members as correlated random variables, from one origin. */
final class Combination {
  private static final int PATHS = 1000;

  private final Roster roster;
  private final Correlation correlation;
  private final long seed;

  /** By step, then path; simulated when a member that is not normal first calls for it. */
  private double[][] samples = new double[0][];

  private @Nullable Paths paths;

  Combination(Roster roster, Correlation correlation, long seed) {
    this.roster = roster;
    this.correlation = correlation;
    this.seed = seed;
  }

  Distribution at(Outlook outlook, int horizon) {
    Vote[] votes = outlook.votes(horizon);
    double[] weights = outlook.weights(horizon);
    double mean = 0;
    for (int v = 0; v < votes.length; v++) {
      mean += weights[v] * votes[v].distribution().mean();
    }
    if (Arrays.stream(votes).allMatch(vote -> vote.distribution() instanceof Normal)) {
      return new Normal(mean, sd(votes, weights));
    }
    if (samples.length == 0) {
      samples = sample(outlook);
    }
    Distribution sample = Sample.of(samples[horizon - 1]);
    // The mean is known exactly, so only the shape is left to chance.
    return Distributions.affine(sample, mean - sample.mean(), 1);
  }

  /** √(wᵀΣw). */
  private double sd(Vote[] votes, double[] weights) {
    double variance = 0;
    for (int i = 0; i < votes.length; i++) {
      for (int j = 0; j < votes.length; j++) {
        double spreads =
            ((Normal) votes[i].distribution()).sd() * ((Normal) votes[j].distribution()).sd();
        double rho = correlation.between(votes[i].seat(), votes[j].seat());
        variance += weights[i] * weights[j] * spreads * rho;
      }
    }
    return Math.sqrt(Math.max(0, variance));
  }

  void simulate(Outlook outlook, double[] shocks, SplittableRandom random, double[] path) {
    if (paths == null) {
      paths = new Paths(outlook, outlook.horizon());
    }
    paths.fill(shocks, random, path);
  }

  private double[][] sample(Outlook outlook) {
    int horizon = outlook.horizon();

    double[][] values = new double[horizon][PATHS];
    double[] shocks = new double[horizon];
    double[] path = new double[horizon];
    SplittableRandom seeds = new SplittableRandom(seed);
    for (int p = 0; p < PATHS; p++) {
      // A stream for each path keeps the first steps the same whatever the horizon.
      SplittableRandom random = seeds.split();
      SplittableRandom own = random.split();
      Arrays.setAll(shocks, i -> own.nextGaussian());
      simulate(outlook, shocks, random, path);
      for (int i = 0; i < horizon; i++) {
        values[i][p] = path[i];
      }
    }
    return values;
  }

  /** Draws each member's path from correlated shocks, and sums them by weight. */
  private final class Paths {
    private final Outlook outlook;
    private final int[] seats;
    private final double[][] factor;
    private final double[][] weights;

    Paths(Outlook outlook, int horizon) {
      this.outlook = outlook;
      this.seats =
          IntStream.rangeClosed(1, horizon)
              .flatMap(h -> Arrays.stream(outlook.votes(h)).mapToInt(Vote::seat))
              .distinct()
              .sorted()
              .toArray();
      this.factor = correlation.factor(seats);
      this.weights = new double[horizon][];
      Arrays.setAll(weights, i -> outlook.weights(i + 1));
    }

    void fill(double[] shocks, SplittableRandom random, double[] path) {
      double[][] independent = new double[seats.length][path.length];
      double[] mixed = new double[path.length];
      double[] own = new double[path.length];
      Arrays.fill(path, 0);
      for (int s = 0; s < seats.length; s++) {
        SplittableRandom stream = random.split();
        for (int i = 0; i < path.length; i++) {
          independent[s][i] = s == 0 ? shocks[i] : stream.nextGaussian();
          mixed[i] = 0;
          for (int k = 0; k <= s; k++) {
            mixed[i] += factor[s][k] * independent[k][i];
          }
        }
        FittedModel member = seats[s] < roster.size() ? roster.member(seats[s]) : null;
        if (member != null) {
          member.simulate(mixed, random.split(), own);
        }
        add(seats[s], member != null, member != null ? own : mixed, path);
      }
    }

    /** An outside source has no paths, so its steps are drawn one by one from their shocks. */
    private void add(int seat, boolean simulated, double[] draws, double[] path) {
      for (int i = 0; i < path.length; i++) {
        Vote[] votes = outlook.votes(i + 1);
        for (int v = 0; v < votes.length; v++) {
          if (votes[v].seat() == seat) {
            double value =
                simulated
                    ? draws[i]
                    : votes[v].distribution().quantile(Copula.inside(Gaussian.cdf(draws[i])));
            path[i] += weights[i][v] * value;
          }
        }
      }
    }
  }
}
