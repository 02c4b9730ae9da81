package io.quantide.http;

import io.prometheus.metrics.model.snapshots.GaugeSnapshot;
import io.prometheus.metrics.model.snapshots.Labels;
import io.prometheus.metrics.model.snapshots.MetricSnapshot;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import java.util.Map;
import java.util.TreeMap;

/** The gauges of one scrape. Being made afresh, they never outlive a series or a model. */
final class Gauges {
  private final Map<String, GaugeSnapshot.Builder> byName;
  private final Labels common;

  Gauges() {
    this(new TreeMap<>(), Labels.EMPTY);
  }

  private Gauges(Map<String, GaugeSnapshot.Builder> byName, Labels common) {
    this.byName = byName;
    this.common = common;
  }

  /** A way to add to these same gauges under more labels, given as names and values in turn. */
  Gauges with(String... labels) {
    return new Gauges(byName, common.merge(Labels.of(labels)));
  }

  /** An undefined value is left out, since one NaN would spoil every sum over it. */
  void add(String name, String help, double value, String... labels) {
    if (Double.isFinite(value)) {
      byName
          .computeIfAbsent(name, key -> GaugeSnapshot.builder().name("quantide_" + name).help(help))
          .dataPoint(
              GaugeSnapshot.GaugeDataPointSnapshot.builder()
                  .labels(with(labels).common)
                  .value(value)
                  .build());
    }
  }

  MetricSnapshots snapshots() {
    return new MetricSnapshots(
        byName.values().stream().<MetricSnapshot>map(GaugeSnapshot.Builder::build).toList());
  }
}
