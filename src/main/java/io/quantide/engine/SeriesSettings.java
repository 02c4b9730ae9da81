package io.quantide.engine;

import io.quantide.model.path.PathQuestion;
import io.quantide.time.Frequency;
import java.time.ZoneId;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Everything that decides a series' output, besides its inputs. The config package validates it.
 *
 * @param models in order of fitting, the last published; {@code snaive} is added if absent
 * @param frequency null to infer it
 * @param zone null for the offset of the series' first timestamp, or UTC if that has none
 * @param horizon 0 for the frequency's default
 * @param seasons null for the frequency's defaults; empty for none
 * @param zeroGaps whether a step with no input is zero rather than missing
 * @param lower NaN for zero until a negative value is seen; negative infinity for none
 * @param upper positive infinity for none
 * @param history how many steps are kept; 0 for a default that suits the seasons
 * @param refitEvery steps between re-estimations; 0 to space them by the length of history
 * @param reselectEvery steps between choices of form; 0 likewise
 * @param halfLife of the recent scores, in actuals
 * @param maxSources how many outside forecasters a series accepts
 * @param poolExternal whether outside forecasts may join the ensemble
 * @param questions answered in each published forecast
 * @param paths how many paths answer a question
 */
public record SeriesSettings(
    List<NamedModel> models,
    @Nullable Frequency frequency,
    @Nullable ZoneId zone,
    int horizon,
    double[] levels,
    @Nullable List<Integer> seasons,
    Aggregation aggregation,
    boolean zeroGaps,
    double lower,
    double upper,
    int history,
    int refitEvery,
    int reselectEvery,
    double halfLife,
    int maxSources,
    boolean poolExternal,
    List<PathQuestion> questions,
    int paths,
    AlertRules alerts) {

  /** The name of the model that skill is measured against. */
  public static final String BASELINE = "snaive";

  /** The name that a hierarchy's coherent forecasts carry. */
  public static final String RECONCILED = "reconciled";

  /** Stored forecasts refer to these, so they cannot change without a new format version. */
  static final double[] DEFAULT_LEVELS = {
    0.025, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 0.975
  };

  public static SeriesSettings defaults(List<NamedModel> models) {
    double[] levels = DEFAULT_LEVELS.clone();
    return new SeriesSettings(
        models,
        null,
        null,
        0,
        levels,
        null,
        Aggregation.NONE,
        false,
        Double.NaN,
        Double.POSITIVE_INFINITY,
        0,
        0,
        0,
        50,
        8,
        false,
        List.of(),
        1000,
        AlertRules.NONE);
  }
}
