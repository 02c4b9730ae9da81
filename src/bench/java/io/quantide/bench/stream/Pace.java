package io.quantide.bench.stream;

/**
 * What some stretches of load took.
 *
 * @param workerNanos the CPU time of the topology's process
 * @param brokerNanos that of the broker and the producer
 */
public record Pace(long observations, long fits, long nanos, long workerNanos, long brokerNanos) {
  public static final Pace NONE = new Pace(0, 0, 0, 0, 0);

  public Pace plus(Pace other) {
    return new Pace(
        observations + other.observations,
        fits + other.fits,
        nanos + other.nanos,
        workerNanos + other.workerNanos,
        brokerNanos + other.brokerNanos);
  }

  public double perSecond() {
    return 1e9 * observations / nanos;
  }

  @Override
  public String toString() {
    return "%,.0f observations/s, %.0f us of CPU each and %.0f in the broker, %.1f fits in 1,000"
        .formatted(
            perSecond(),
            workerNanos / 1e3 / observations,
            brokerNanos / 1e3 / observations,
            1e3 * fits / observations);
  }
}
