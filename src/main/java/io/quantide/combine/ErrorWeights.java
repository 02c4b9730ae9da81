package io.quantide.combine;

import io.quantide.state.StateReader;
import io.quantide.state.StateWriter;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Weights from the discounted products of the members' errors, at each anchor. */
final class ErrorWeights implements Weights {
  private final Weighting weighting;
  private final int seats;

  /** By anchor, the lower triangle of Σ discountᵃᵍᵉ eᵢeⱼ, by rows. */
  private final double[][] products;

  /** By anchor, Σ discountᵃᵍᵉ. */
  private double[] counts;

  /** By anchor, a bit for each seat that took part in the forecast last learned from. */
  private long[] present;

  ErrorWeights(Weighting weighting, int anchors, int seats) {
    this.weighting = weighting;
    this.seats = seats;
    this.products = new double[anchors][seats * (seats + 1) / 2];
    this.counts = new double[anchors];
    this.present = new long[anchors];
  }

  @Override
  public int width() {
    return 1;
  }

  /** An absent seat is credited with the errors of a present one drawn at random. */
  @Override
  public void learn(int anchor, Issued issued, double error) {
    int voters = issued.seats().length;
    double mean = 0;
    double square = 0;
    for (float[] vote : issued.votes()) {
      mean += (error - vote[0]) / voters;
      square += (error - vote[0]) * (error - vote[0]) / voters;
    }
    double[] errors = new double[seats];
    Arrays.fill(errors, mean);
    present[anchor] = 0;
    for (int v = 0; v < voters; v++) {
      errors[issued.seats()[v]] = error - issued.votes()[v][0];
      present[anchor] |= 1L << issued.seats()[v];
    }
    for (int i = 0; i < seats; i++) {
      for (int j = 0; j <= i; j++) {
        double product = i == j && !isPresent(anchor, i) ? square : errors[i] * errors[j];
        products[anchor][at(i, j)] = weighting.discount() * products[anchor][at(i, j)] + product;
      }
    }
    counts[anchor] = weighting.discount() * counts[anchor] + 1;
  }

  private boolean isPresent(int anchor, int seat) {
    return (present[anchor] >> seat & 1) == 1;
  }

  private static int at(int i, int j) {
    return i >= j ? i * (i + 1) / 2 + j : at(j, i);
  }

  @Override
  public double[][] factors() {
    double[][] factors = new double[counts.length][Grid.BANDS * seats];
    for (int a = 0; a < counts.length; a++) {
      int anchor = a;
      int[] voters = IntStream.range(0, seats).filter(s -> isPresent(anchor, s)).toArray();
      double[][] sums = new double[voters.length][voters.length];
      for (int i = 0; i < voters.length; i++) {
        for (int j = 0; j < voters.length; j++) {
          sums[i][j] = products[a][at(voters[i], voters[j])];
        }
      }
      double[] weights = LeastVariance.weights(weighting, sums, counts[a]);
      Arrays.fill(factors[a], 1);
      for (int i = 0; i < voters.length; i++) {
        for (int band = 0; band < Grid.BANDS; band++) {
          factors[a][band * seats + voters[i]] = weights[i] * voters.length;
        }
      }
    }
    return factors;
  }

  /** Gives the seat the mean variance and no correlation. */
  @Override
  public void forget(int seat) {
    for (double[] sums : products) {
      double mean = IntStream.range(0, seats).mapToDouble(i -> sums[at(i, i)]).sum() / seats;
      for (int other = 0; other < seats; other++) {
        sums[at(seat, other)] = other == seat ? mean : 0;
      }
    }
  }

  @Override
  public void write(StateWriter out) {
    for (double[] sums : products) {
      out.writeDoubles(sums);
    }
    out.writeDoubles(counts);
    out.writeLongs(present);
  }

  @Override
  public void read(StateReader in) {
    for (int a = 0; a < products.length; a++) {
      products[a] = in.readDoubles();
    }
    counts = in.readDoubles();
    present = in.readLongs();
  }
}
