package io.quantide.engine;

import io.quantide.distribution.Distribution;
import io.quantide.distribution.DistributionCodec;
import io.quantide.distribution.Distributions;
import io.quantide.engine.Forecast.Status;
import io.quantide.engine.RefitPolicy.Work;
import io.quantide.model.FitException;
import io.quantide.model.FittedModel;
import io.quantide.model.ModelContext;
import io.quantide.model.Peers;
import io.quantide.model.path.PathAnswer;
import io.quantide.model.path.PathQuestion;
import io.quantide.model.path.Paths;
import io.quantide.state.StateReader;
import io.quantide.state.StateWriter;
import io.quantide.time.Frequency;
import io.quantide.time.Grid;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Keeps a series' models up to date, and turns what they say into forecasts fit to issue. */
final class Learner implements Peers {
  /** With fewer values than this, a forecast is marked as warming. */
  private static final int WARM = 8;

  private final String series;
  private final SeriesSettings settings;
  private final Layout layout;
  private final Supplier<Map<String, @Nullable Distribution[]>> outside;
  private final long seed;
  private final Roster roster;
  private final RefitPolicy policy;

  /** What, besides a model itself, makes its scores comparable. */
  private final long scoring;

  private boolean seenNegative;
  private int observed;
  private double magnitude;
  private double scale = Double.NaN;

  Learner(
      String series,
      SeriesSettings settings,
      Frequency frequency,
      Supplier<Map<String, @Nullable Distribution[]>> outside) {
    this.series = series;
    this.settings = settings;
    this.layout = Layout.of(settings, frequency);
    this.outside = outside;
    this.seed = Fingerprint.of(series);
    this.roster =
        new Roster(
            settings.models(), new ModelContext(layout.seasons(), layout.horizon(), seed, this));
    this.policy = new RefitPolicy(settings, frequency, seed);
    this.scoring =
        Fingerprint.mixAll(
            Fingerprint.mixAll(0, settings.levels()), settings.lower(), settings.upper());
    policy.force();
  }

  Roster roster() {
    return roster;
  }

  RefitPolicy policy() {
    return policy;
  }

  /** The denominator of MASE, as of the latest fit. */
  double scale() {
    return scale;
  }

  /** Moves every model on to {@code step}, whose value may be missing. */
  void learn(Grid grid, long step, double value) {
    long ticks = grid.wallStep(step) - grid.wallStep(step - 1);
    for (long skipped = 1; skipped < ticks; skipped++) {
      update(Double.NaN);
    }
    update(value);
    if (ticks < 1) {
      // The clocks went back: only a fit can wind the seasons back with them.
      policy.force();
    }
    note(value);
  }

  /** Fits whatever is due, on the history up to {@code origin}. */
  void refit(Steps steps, long origin, Consumer<Event> events) {
    Work work = policy.due(roster.isWaiting());
    double[] history = work == Work.NONE ? new double[0] : training(steps, origin);
    if (history.length == 0) {
      return;
    }
    events.accept(
        new Notice(series, work == Work.REFIT ? Notice.Kind.REFIT : Notice.Kind.RESELECT, ""));
    survey(history);
    for (Seat seat : roster.seats()) {
      seat.fit(history, work);
    }
    policy.done(work, history.length);
    events.accept(new Notice(series, Notice.Kind.FIT_DONE, ""));
  }

  /**
   * Every model's forecast, the baseline standing in for any that has none. Empty if it has none.
   */
  List<Offer> offers(Grid grid, long origin, Consumer<Event> events) {
    int[] horizons = horizons(grid, origin);
    List<Seat> seats = roster.seats();
    Distribution[] @Nullable [] forecasts = new Distribution[seats.size()][];
    Distribution[] baseline = null;
    for (int i = 0; i < forecasts.length; i++) {
      Seat seat = seats.get(i);
      forecasts[i] = seat.forecast(horizons, Math.max(magnitude, boundsMagnitude()), this::finish);
      baseline = seat.named.name().equals(SeriesSettings.BASELINE) ? forecasts[i] : baseline;
      if (seat.takeFailure()) {
        events.accept(new Notice(series, Notice.Kind.MODEL_FAILED, seat.reason()));
      }
    }
    List<Offer> offers = new ArrayList<>(seats.size());
    for (int i = 0; i < forecasts.length && baseline != null; i++) {
      offers.add(offer(seats.get(i), forecasts[i], baseline));
    }
    return offers;
  }

  /** Answers from the published model's paths, or those of its stand-in. */
  List<PathAnswer> answer(List<PathQuestion> questions, int paths, long origin) {
    FittedModel model = roster.published().fitted();
    model = model != null ? model : roster.fitted(SeriesSettings.BASELINE);
    if (model == null || questions.isEmpty()) {
      return List.of();
    }
    try {
      return new Paths(
              Fingerprint.mix(seed, origin),
              paths,
              Issue.levels(settings.levels()),
              lowerBound(),
              upperBound())
          .answer(model, questions, layout.horizon());
    } catch (FitException e) {
      // Paths that are not finite answer nothing, and must not cost the forecast itself.
      return List.of();
    }
  }

  @Override
  public @Nullable FittedModel named(String name) {
    return roster.fitted(name);
  }

  @Override
  public Map<String, @Nullable Distribution[]> external() {
    return settings.poolExternal() ? outside.get() : Map.of();
  }

  @Override
  public double lowerBound() {
    if (Double.isNaN(settings.lower())) {
      return seenNegative || settings.upper() <= 0 ? Double.NEGATIVE_INFINITY : 0;
    }
    return settings.lower();
  }

  @Override
  public double upperBound() {
    return settings.upper();
  }

  void write(StateWriter out) {
    out.startSection();
    out.writeBoolean(seenNegative);
    out.writeByte(observed);
    out.writeDouble(magnitude);
    out.writeDouble(scale);
    policy.write(out);
    roster.write(out);
  }

  /** Reads the state, and tells whether it held every model that the settings now name. */
  boolean read(StateReader in) {
    seenNegative = in.readBoolean();
    observed = in.readByte();
    magnitude = in.readDouble();
    scale = in.readDouble();
    policy.read(in);
    boolean complete = roster.read(in);
    if (!complete) {
      policy.force();
    }
    return complete;
  }

  private void update(double value) {
    for (Seat seat : roster.seats()) {
      seat.update(value);
    }
    policy.tick();
  }

  private void note(double value) {
    if (!Double.isNaN(value)) {
      seenNegative |= value < 0;
      observed = Math.min(WARM, observed + 1);
      magnitude = Math.max(magnitude, Math.abs(value));
    }
  }

  private void survey(double[] history) {
    observed = 0;
    magnitude = 0;
    int lag = history.length > layout.season() ? layout.season() : 1;
    double sum = 0;
    int count = 0;
    for (int t = 0; t < history.length; t++) {
      note(history[t]);
      double difference = t < lag ? Double.NaN : Math.abs(history[t] - history[t - lag]);
      if (!Double.isNaN(difference)) {
        sum += difference;
        count++;
      }
    }
    scale = sum > 0 ? sum / count : Double.NaN;
  }

  private double[] training(Steps steps, long origin) {
    long first = Math.max(origin - layout.kept() + 1, steps.grid().step(steps.history().first()));
    double[] values = steps.onWallClock(first, origin);
    int start = 0;
    while (start < values.length && Double.isNaN(values[start])) {
      start++;
    }
    return start == 0 ? values : Arrays.copyOfRange(values, start, values.length);
  }

  /** The models' horizon for each step ahead, which differs only across a clock change. */
  private int[] horizons(Grid grid, long origin) {
    int[] horizons = new int[layout.horizon()];
    long start = grid.wallStep(origin);
    for (int h = 1; h <= horizons.length; h++) {
      long ahead = grid.wallStep(origin + h) - start;
      horizons[h - 1] = ahead < 1 ? h : (int) ahead;
    }
    return horizons;
  }

  /** A bound far from the data moves the forecast there, which is no explosion. */
  private double boundsMagnitude() {
    return Math.max(0, Math.max(lowerBound(), -upperBound()));
  }

  private Distribution finish(Distribution raw) {
    return DistributionCodec.compact(Distributions.bounded(raw, lowerBound(), upperBound()));
  }

  private Offer offer(Seat seat, Distribution @Nullable [] own, Distribution[] baseline) {
    Status status = Status.READY;
    String reason = null;
    if (own == null) {
      status = seat.isWarming() ? Status.WARMING : Status.FALLBACK;
      reason = seat.reason() + "; snaive stands in";
    } else if (observed < WARM) {
      status = Status.WARMING;
      reason =
          "only "
              + observed
              + " of the "
              + WARM
              + " values that a forecast should rest on have arrived";
    }
    return new Offer(
        seat.named.name(),
        Fingerprint.mix(scoring, seat.definition),
        seat == roster.published(),
        status,
        reason,
        own != null ? own : baseline);
  }
}
