package io.quantide.combine;

import io.quantide.combine.Panel.Vote;
import io.quantide.state.StateReader;
import io.quantide.state.StateWriter;

/**
 * What a pool keeps of its forecast for one step, to learn from when the actual comes. Values are
 * measured from {@code centre}, so single precision loses nothing that matters.
 *
 * @param centre the pooled median
 * @param pooled the quantiles at {@link #POOLED}, before calibration
 * @param seats those that took part
 * @param votes for each of them its quantiles at {@link #SCORED}, or else its mean, or nothing
 */
record Issued(double centre, float[] pooled, int[] seats, float[][] votes) {
  /** The 2.5%, 10%, 30%, 50%, 70%, 90% and 97.5% quantiles. */
  static final int[] POOLED = around(-Grid.TO_95, -Grid.TO_80, -2, 0, 2, Grid.TO_80, Grid.TO_95);

  /** The inner five of {@link #POOLED}, each in the middle of a fifth of the probability. */
  static final int[] SCORED = around(-Grid.TO_80, -2, 0, 2, Grid.TO_80);

  private static int[] around(int... places) {
    for (int i = 0; i < places.length; i++) {
      places[i] += Grid.MEDIAN;
    }
    return places;
  }

  /** Writes {@code width} numbers for each vote. */
  static void write(double[] pooled, Vote[] votes, int width, StateWriter out) {
    double centre = pooled[Grid.MEDIAN];
    out.writeByte(votes.length);
    out.writeDouble(centre);
    for (int place : POOLED) {
      out.writeFloat((float) (pooled[place] - centre));
    }
    for (Vote vote : votes) {
      out.writeByte(vote.seat());
      for (int i = 0; i < width; i++) {
        double value = width == 1 ? vote.distribution().mean() : vote.quantiles()[SCORED[i]];
        out.writeFloat((float) (value - centre));
      }
    }
  }

  static void skip(int width, StateReader in) {
    int votes = in.readByte();
    in.seek(in.position() + Double.BYTES + Float.BYTES * (POOLED.length + votes * width) + votes);
  }

  static Issued read(int width, StateReader in) {
    int[] seats = new int[in.readByte()];
    double centre = in.readDouble();
    float[] pooled = floats(POOLED.length, in);
    float[][] votes = new float[seats.length][];
    for (int v = 0; v < seats.length; v++) {
      seats[v] = in.readByte();
      votes[v] = floats(width, in);
    }
    return new Issued(centre, pooled, seats, votes);
  }

  private static float[] floats(int count, StateReader in) {
    float[] values = new float[count];
    for (int i = 0; i < count; i++) {
      values[i] = in.readFloat();
    }
    return values;
  }

  /** Whether there were votes, and they and this error fit single precision. */
  boolean canJudge(double error) {
    double size = Math.abs(error) + pooled[POOLED.length - 1] - pooled[0];
    for (float[] vote : votes) {
      for (float value : vote) {
        size += Math.abs(value);
      }
    }
    return seats.length > 0 && size < Float.MAX_VALUE;
  }
}
