package io.quantide.model.path;

/**
 * A question about the next {@code steps} steps taken together.
 *
 * @param argument the threshold for {@code ABOVE} and {@code BELOW}, the probability for {@code
 *     STOCK}, and otherwise NaN
 */
public record PathQuestion(Kind kind, int steps, double argument) {
  /** What is asked. */
  public enum Kind {
    TOTAL,
    MAX,
    MIN,
    /** The chance that some step exceeds the threshold. */
    ABOVE,
    /** The chance that some step falls short of the threshold. */
    BELOW,
    /** The least stock that meets total demand with the given probability. */
    STOCK
  }
}
