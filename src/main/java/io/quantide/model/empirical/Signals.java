package io.quantide.model.empirical;

import io.quantide.state.StateReader;
import io.quantide.state.StateWriter;
import java.util.Arrays;

/**
 * The running summaries of a series that {@link SeasonalProfile} regresses on. Values are
 * standardised by the caller, so single precision is enough.
 */
final class Signals {
  /** The terms that describe the origin, without seasons and for each season. */
  private static final int PLAIN_TERMS = 4;

  private static final int SEASON_TERMS = 4;

  /** The smoothing rates of the three levels, of a profile, and of the distance from it. */
  private static final double FAST = 0.3;

  private static final double MEDIUM = 0.06;
  private static final double SLOW = 0.008;
  private static final double PROFILE = 0.25;
  private static final double ANOMALY = 0.1;

  // The places in {@link #state}; each season then has SEASON_TERMS more.
  private static final int LAST = 0;
  private static final int PREVIOUS = 1;
  private static final int FAST_LEVEL = 2;
  private static final int SLOW_LEVEL = 3;
  private static final int LEVEL = 4;

  private final int[] periods;
  private final float[] state;

  /** For each season and phase, the last value and a smoothed one. */
  private final float[][] latest;

  private final float[][] usual;
  private long steps;

  Signals(int[] periods) {
    this.periods = periods;
    this.state = new float[LEVEL + 1 + SEASON_TERMS * periods.length];
    this.latest = new float[periods.length][];
    this.usual = new float[periods.length][];
    Arrays.setAll(latest, s -> new float[periods[s]]);
    Arrays.setAll(usual, s -> new float[periods[s]]);
  }

  Signals(StateReader in) {
    this.periods = in.readInts();
    this.steps = in.readLong();
    this.state = in.readFloats();
    this.latest = new float[periods.length][];
    this.usual = new float[periods.length][];
    for (int s = 0; s < periods.length; s++) {
      latest[s] = in.readFloats();
      usual[s] = in.readFloats();
    }
  }

  void write(StateWriter out) {
    out.writeInts(periods);
    out.writeLong(steps);
    out.writeFloats(state);
    for (int s = 0; s < periods.length; s++) {
      out.writeFloats(latest[s]);
      out.writeFloats(usual[s]);
    }
  }

  int[] periods() {
    return periods;
  }

  /** How many terms describe the origin. Two more for each season describe the target. */
  int originTerms() {
    return PLAIN_TERMS + SEASON_TERMS * periods.length;
  }

  int terms() {
    return originTerms() + 2 * periods.length;
  }

  /** The level that the terms and the target are measured from. */
  double level() {
    return state[LEVEL];
  }

  double originTerm(int term) {
    return term < PLAIN_TERMS ? state[term] - level() : state[term + 1];
  }

  /** The last value at the phase that lies {@code ahead} steps on; 0 is the origin's own. */
  double latest(int season, int ahead) {
    return latest[season][phase(season, ahead)];
  }

  double usual(int season, int ahead) {
    return usual[season][phase(season, ahead)];
  }

  private int phase(int season, int ahead) {
    return (int) ((steps + ahead - 1) % periods[season]);
  }

  /** What stands in for a missing value: the longest profile, at its recent distance. */
  double guess() {
    for (int s = periods.length - 1; s >= 0; s--) {
      if (steps >= periods[s]) {
        return usual(s, 1) + state[LEVEL + 2 + SEASON_TERMS * s];
      }
    }
    return state[FAST_LEVEL];
  }

  void advance(double value) {
    state[PREVIOUS] = steps == 0 ? (float) value : state[LAST];
    state[LAST] = (float) value;
    double opening = 1.0 / (steps + 1);
    move(state, FAST_LEVEL, value, Math.max(FAST, opening));
    move(state, LEVEL, value, Math.max(MEDIUM, opening));
    move(state, SLOW_LEVEL, value, Math.max(SLOW, opening));
    for (int s = 0; s < periods.length; s++) {
      int phase = phase(s, 1);
      long cycles = steps / periods[s];
      if (cycles > 0) {
        int at = LEVEL + 1 + SEASON_TERMS * s;
        state[at] = (float) (value - usual[s][phase]);
        move(state, at + 1, state[at], ANOMALY);
        state[at + 2] = (float) (value - latest[s][phase]);
        move(state, at + 3, state[at + 2], ANOMALY);
      }
      latest[s][phase] = (float) value;
      move(usual[s], phase, value, Math.max(PROFILE, 1.0 / (cycles + 1)));
    }
    steps++;
  }

  private static void move(float[] values, int at, double target, double rate) {
    values[at] = (float) (values[at] + rate * (target - values[at]));
  }
}
