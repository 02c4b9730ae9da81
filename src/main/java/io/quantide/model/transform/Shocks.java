package io.quantide.model.transform;

import io.quantide.distribution.Gaussian;
import io.quantide.model.Residuals;
import io.quantide.state.StateReader;
import io.quantide.state.StateWriter;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A ring of a model's latest standardised errors. */
final class Shocks {
  static final int FEWEST = 8;

  private static final int CAPACITY = 256;

  /** One such shock already holds all the variance of a full ring. */
  private static final double LARGEST = 1e6;

  /** Shocks that vary less than this are equal but for rounding. */
  private static final double LEAST_SD = 1e-5;

  private final float[] ring;
  private long added;
  private double @Nullable [] sorted;

  private Shocks(float[] ring, long added) {
    this.ring = ring;
    this.added = added;
  }

  static Shocks of(Residuals residuals) {
    Shocks shocks = new Shocks(new float[CAPACITY], 0);
    Arrays.stream(residuals.standardized()).forEach(shocks::add);
    return shocks;
  }

  static Shocks read(StateReader in) {
    return new Shocks(in.readFloats(), in.readLong());
  }

  void write(StateWriter out) {
    out.writeFloats(ring);
    out.writeLong(added);
  }

  /** Ignores a shock that is not finite. */
  void add(double shock) {
    if (Double.isFinite(shock)) {
      ring[(int) (added++ % CAPACITY)] = (float) Math.max(-LARGEST, Math.min(LARGEST, shock));
      sorted = null;
    }
  }

  int size() {
    return (int) Math.min(added, CAPACITY);
  }

  /** The shock at a probability, once all are given mean 0 and variance 1. */
  double quantile(double p) {
    if (sorted == null) {
      sorted = standardized();
    }
    return sorted[Math.min((int) (p * sorted.length), sorted.length - 1)];
  }

  private double[] standardized() {
    double[] values = new double[size()];
    Arrays.setAll(values, i -> ring[i]);
    Arrays.sort(values);
    double mean = Arrays.stream(values).average().orElseThrow();
    double sd = Math.sqrt(Arrays.stream(values).map(z -> (z - mean) * (z - mean)).sum() / size());
    // Errors that are all alike have no shape, and the model's own spread is left to stand.
    Arrays.setAll(
        values,
        i ->
            sd > LEAST_SD ? (values[i] - mean) / sd : Gaussian.quantile((i + 0.5) / values.length));
    return values;
  }
}
