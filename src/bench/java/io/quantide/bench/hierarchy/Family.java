package io.quantide.bench.hierarchy;

import io.quantide.config.HierarchyKeys;
import io.quantide.config.Settings;
import io.quantide.engine.Event;
import io.quantide.engine.Input;
import io.quantide.engine.Series;
import io.quantide.engine.hierarchy.HierarchySettings;
import io.quantide.engine.hierarchy.Report;
import io.quantide.reconcile.Structure;
import io.quantide.time.Timestamp;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;

/** Every node of a hierarchy as a series under the default settings, stepped together. */
public final class Family {
  private static final OffsetDateTime START = OffsetDateTime.parse("2000-01-01T00:00:00Z");

  public final Structure structure;
  public final List<Series> series = new ArrayList<>();

  /** By step and then by node. */
  public final double[][] actuals;

  private final Settings settings;

  /** The leaves are monthly, or hourly if the settings give that frequency. */
  public Family(Map<String, String> given, Map<String, double[]> leaves) {
    Map<String, String> all = new HashMap<>(Map.of("frequency", "P1M", "horizon", "12"));
    all.put("hierarchy.leaves", String.valueOf(leaves.size()));
    all.putAll(given);
    settings = Settings.of(all);
    structure = new Structure(settings("mint").pattern(), leaves.keySet());
    structure.ids().forEach(id -> series.add(Series.create(id, settings.forSeries(id))));
    actuals = new double[leaves.values().stream().mapToInt(v -> v.length).min().orElseThrow()][];
    List<String> ids = structure.ids().subList(0, leaves.size());
    for (int step = 0; step < actuals.length; step++) {
      int at = step;
      actuals[step] = structure.sum(ids.stream().mapToDouble(id -> leaves.get(id)[at]).toArray());
    }
  }

  /**
   * Simulated sales, {@code sim/REGION/STORE}: seasonal, of very different sizes, and moved by
   * shocks to all, to a region and to one store.
   */
  public static Map<String, double[]> simulated(int leaves, int steps) {
    Random random = new Random(leaves);
    double[] economy = wander(random, steps, 0.03);
    double[] region = economy;
    int perRegion = (int) Math.round(Math.sqrt(leaves));
    Map<String, double[]> data = new TreeMap<>();
    for (int leaf = 0; leaf < leaves; leaf++) {
      region = leaf % perRegion == 0 ? wander(random, steps, 0.03) : region;
      double[] values = wander(random, steps, 0.03);
      double size = 5 + random.nextGaussian();
      double phase = 0.5 * random.nextGaussian();
      for (int t = 0; t < steps; t++) {
        double season = 0.2 * Math.sin(phase + t * Math.PI / 6);
        double noise = 0.1 * random.nextGaussian();
        values[t] = Math.exp(size + season + economy[t] + region[t] + values[t] + noise);
      }
      data.put("sim/%d/%d".formatted(leaf / perRegion, leaf), values);
    }
    return data;
  }

  private static double[] wander(Random random, int steps, double sd) {
    double[] values = new double[steps];
    for (int t = 1; t < steps; t++) {
      values[t] = 0.95 * values[t - 1] + sd * random.nextGaussian();
    }
    return values;
  }

  public HierarchySettings settings(String method) {
    return HierarchyKeys.read(settings.with(Map.of("hierarchy.method", method))).get(0);
  }

  /** Gives every node a step's value, and returns the events of each. */
  public List<List<Event>> step(int step) {
    boolean hourly = settings.forSeries("").frequency().toString().equals("PT1H");
    Timestamp time = Timestamp.of(hourly ? START.plusHours(step) : START.plusMonths(step));
    List<List<Event>> all = new ArrayList<>();
    for (Series node : series) {
      List<Event> events = new ArrayList<>();
      node.apply(new Input.Observation(time, actuals[step][all.size()]), events::add);
      all.add(events);
    }
    return all;
  }

  /** What those events tell the hierarchy, the leaves' first. */
  public List<Report> reports(List<List<Event>> events) {
    List<Report> reports = new ArrayList<>();
    for (int node = 0; node < series.size(); node++) {
      reports.addAll(Report.of(series.get(node), events.get(node)));
    }
    return reports;
  }
}
