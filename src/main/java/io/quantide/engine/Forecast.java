package io.quantide.engine;

import io.quantide.distribution.Distribution;
import io.quantide.model.Member;
import io.quantide.model.path.PathAnswer;
import io.quantide.time.Frequency;
import java.time.OffsetDateTime;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One model's forecast from one origin.
 *
 * @param origin the last step observed
 * @param frequency null, with no steps, while a single timestamp is all that is known
 * @param reason null exactly when the status is {@code READY}
 * @param paths answers to the questions in the settings; usually none
 */
public record Forecast(
    String series,
    OffsetDateTime origin,
    @Nullable Frequency frequency,
    Status status,
    @Nullable String reason,
    String model,
    double[] levels,
    List<Step> steps,
    List<Member> members,
    List<PathAnswer> paths)
    implements Event {

  /** How far to trust a forecast. */
  public enum Status {
    /** There is too little history yet. */
    WARMING,
    READY,
    /** The model failed, and a simple one stands in. */
    FALLBACK
  }

  /** The forecast of one step. The mean and the quantiles are those of the distribution. */
  public record Step(
      OffsetDateTime timestamp,
      int horizon,
      double mean,
      double[] quantiles,
      Distribution distribution) {}
}
