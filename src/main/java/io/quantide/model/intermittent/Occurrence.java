package io.quantide.model.intermittent;

import io.quantide.state.StateReader;
import io.quantide.state.StateWriter;

/**
 * The chance that a step has demand: discounted frequencies at several rates, each weighted by how
 * well it has foretold the steps so far.
 */
final class Occurrence {
  private static final double[] DISCOUNTS = {0.8, 0.9, 0.95, 0.99};

  /** Likelihoods are raised to this power, since none of the rates is the true model. */
  private static final double TEMPER = 0.5;

  private static final double MEMORY = 0.99;

  /** Imagined steps with and without demand, which keep the chance from 0 and 1. */
  private static final double PRIOR = 0.05;

  private final float[] hits;
  private final float[] steps;
  private final float[] evidence;

  Occurrence() {
    this.hits = new float[DISCOUNTS.length];
    this.steps = new float[DISCOUNTS.length];
    this.evidence = new float[DISCOUNTS.length];
  }

  Occurrence(StateReader in) {
    this.hits = in.readFloats();
    this.steps = in.readFloats();
    this.evidence = in.readFloats();
  }

  void write(StateWriter out) {
    out.writeFloats(hits);
    out.writeFloats(steps);
    out.writeFloats(evidence);
  }

  void update(boolean demand) {
    for (int i = 0; i < DISCOUNTS.length; i++) {
      double likelihood = demand ? rate(i) : 1 - rate(i);
      evidence[i] = (float) (MEMORY * evidence[i] + TEMPER * StrictMath.log(likelihood));
      hits[i] = (float) (DISCOUNTS[i] * hits[i] + (demand ? 1 : 0));
      steps[i] = (float) (DISCOUNTS[i] * steps[i] + 1);
    }
  }

  double chance() {
    double sum = 0;
    double total = 0;
    for (int i = 0; i < DISCOUNTS.length; i++) {
      double weight = StrictMath.exp(evidence[i] - evidence[0]);
      sum += weight * rate(i);
      total += weight;
    }
    return sum / total;
  }

  private double rate(int i) {
    return (hits[i] + PRIOR) / (steps[i] + 2 * PRIOR);
  }
}
