package io.quantide.score;

import io.quantide.state.StateReader;
import io.quantide.state.StateWriter;

/**
 * The running scores of one model, all-time and exponentially weighted. A figure with nothing to
 * average is NaN. Stored in {@value #BYTES} bytes, always at the same places.
 */
public final class RunningScore {
  public static final int BYTES = 100;

  /** Recent sums keep a double's range and 28 bits of its fraction, in five bytes. */
  private static final int DROPPED_BITS = 24;

  private long count;
  private long scaledCount;
  private long covered80;
  private long covered95;
  private double crps;
  private double quantileScore;
  private double winkler80;
  private double squaredError;
  private double scaledError;

  /** The CRPS of the forecasts that the baseline also made, and the baseline's for the same. */
  private double pairedCrps;

  private double baselineCrps;

  /** The discounted count. Dividing by it frees the recent figures of any starting value. */
  private float recentWeight;

  private double recentCrps;
  private double recentCoverage80;
  private double recentPairedCrps;
  private double recentBaselineCrps;

  /**
   * Counts one forecast.
   *
   * @param baseline the baseline's CRPS at the same origin and horizon, or NaN if it had none
   * @param scale what divides the absolute error for MASE; unless positive, MASE skips this one
   * @param decay from 0 to 1: what the weight of each earlier forecast is multiplied by
   */
  public void add(Score score, double baseline, double scale, double decay) {
    count++;
    crps += score.crps();
    quantileScore += score.quantileScore();
    winkler80 += score.winkler80();
    squaredError += score.error() * score.error();
    covered80 += score.covered80() ? 1 : 0;
    covered95 += score.covered95() ? 1 : 0;
    if (scale > 0) {
      scaledCount++;
      scaledError += Math.abs(score.error()) / scale;
    }
    recentWeight = (float) (decay * recentWeight + 1);
    recentCrps = shorten(recentCrps + (score.crps() - recentCrps) / recentWeight);
    double covered = score.covered80() ? 1 : 0;
    recentCoverage80 = shorten(recentCoverage80 + (covered - recentCoverage80) / recentWeight);
    boolean paired = !Double.isNaN(baseline);
    double own = paired ? score.crps() : 0;
    double other = paired ? baseline : 0;
    pairedCrps += own;
    baselineCrps += other;
    recentPairedCrps = shorten(decay * recentPairedCrps + own);
    recentBaselineCrps = shorten(decay * recentBaselineCrps + other);
  }

  public long count() {
    return count;
  }

  public double crps() {
    return crps / count;
  }

  public double recentCrps() {
    return count == 0 ? Double.NaN : recentCrps;
  }

  public double quantileScore() {
    return quantileScore / count;
  }

  public double winkler80() {
    return winkler80 / count;
  }

  public double rmse() {
    return Math.sqrt(squaredError / count);
  }

  public double mase() {
    return scaledError / scaledCount;
  }

  public double skill() {
    return Scores.skill(pairedCrps, baselineCrps);
  }

  public double recentSkill() {
    return Scores.skill(recentPairedCrps, recentBaselineCrps);
  }

  public double coverage80() {
    return (double) covered80 / count;
  }

  public double recentCoverage80() {
    return count == 0 ? Double.NaN : recentCoverage80;
  }

  public double coverage95() {
    return (double) covered95 / count;
  }

  public void write(StateWriter out) {
    writeFive(count, out);
    writeFive(scaledCount, out);
    writeFive(covered80, out);
    writeFive(covered95, out);
    out.writeFloat(recentWeight);
    out.writeDouble(crps);
    out.writeDouble(quantileScore);
    out.writeDouble(winkler80);
    out.writeDouble(squaredError);
    out.writeDouble(scaledError);
    out.writeDouble(pairedCrps);
    out.writeDouble(baselineCrps);
    writeShortened(recentCrps, out);
    writeShortened(recentCoverage80, out);
    writeShortened(recentPairedCrps, out);
    writeShortened(recentBaselineCrps, out);
  }

  public static RunningScore read(StateReader in) {
    RunningScore score = new RunningScore();
    score.count = readFive(in);
    score.scaledCount = readFive(in);
    score.covered80 = readFive(in);
    score.covered95 = readFive(in);
    score.recentWeight = in.readFloat();
    score.crps = in.readDouble();
    score.quantileScore = in.readDouble();
    score.winkler80 = in.readDouble();
    score.squaredError = in.readDouble();
    score.scaledError = in.readDouble();
    score.pairedCrps = in.readDouble();
    score.baselineCrps = in.readDouble();
    score.recentCrps = readShortened(in);
    score.recentCoverage80 = readShortened(in);
    score.recentPairedCrps = readShortened(in);
    score.recentBaselineCrps = readShortened(in);
    return score;
  }

  /** Rounds to what is stored, so that a restored score continues as the original does. */
  private static double shorten(double value) {
    long rounded = Double.doubleToLongBits(value) + (1L << (DROPPED_BITS - 1));
    return Double.longBitsToDouble(rounded >>> DROPPED_BITS << DROPPED_BITS);
  }

  private static void writeShortened(double value, StateWriter out) {
    writeFive(Double.doubleToLongBits(value) >>> DROPPED_BITS, out);
  }

  private static double readShortened(StateReader in) {
    return Double.longBitsToDouble(readFive(in) << DROPPED_BITS);
  }

  private static void writeFive(long value, StateWriter out) {
    out.writeInt((int) value);
    out.writeByte((int) (value >>> Integer.SIZE));
  }

  private static long readFive(StateReader in) {
    return Integer.toUnsignedLong(in.readInt()) | ((long) in.readByte() << Integer.SIZE);
  }
}
