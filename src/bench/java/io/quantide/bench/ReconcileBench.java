package io.quantide.bench;

import io.quantide.bench.hierarchy.Family;
import io.quantide.bench.hierarchy.Machine;
import io.quantide.distribution.Distribution;
import io.quantide.engine.Event;
import io.quantide.engine.Forecast;
import io.quantide.reconcile.BaseForecast;
import io.quantide.reconcile.Correlation;
import io.quantide.reconcile.Method;
import io.quantide.reconcile.Reconciler;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * CPU per origin, at horizon 12, to forecast a simulated hierarchy with the default ensemble and to
 * reconcile it by MinT. The arguments are numbers of leaves, by default 100, 1,000 and 10,000; the
 * last wants 8 GB of heap.
 *
 * <p>"reconcile" is the covariance, the projections and the moved distributions. "hierarchy" is all
 * that a hierarchy adds: that, and the reports, totals, scoring of the result, and encoded state.
 */
public final class ReconcileBench {
  /** Fills the window of errors, and lets the first fits and the compiler finish. */
  private static final int WARM_UP = 72;

  private static final int ORIGINS = 24;
  private static final int WINDOW = 60;

  private ReconcileBench() {}

  public static void main(String[] args) {
    measure(100);
    System.out.println(
        "leaves   nodes  forecast ms  reconcile ms  ratio  hierarchy ms  ratio  bytes/node");
    for (String leaves : args.length > 0 ? args : new String[] {"100", "1000", "10000"}) {
      System.out.println(measure(Integer.parseInt(leaves)));
    }
  }

  private static String measure(int leaves) {
    Family family =
        new Family(
            Map.of("hierarchy", "sim/{region}/{store}"),
            Family.simulated(leaves, WARM_UP + ORIGINS));
    int nodes = family.structure.size();
    Machine machine = new Machine(family.settings("mint"));
    float[][] errors = new float[nodes][WINDOW];
    double[] millis = new double[3];
    long bytes = 0;
    for (int step = 0; step < WARM_UP + ORIGINS; step++) {
      if (step == WARM_UP) {
        Arrays.fill(millis, 0);
        bytes = machine.bytesWritten();
      }
      double start = cpuMillis();
      List<List<Event>> events = family.step(step);
      double forecast = cpuMillis();
      Distribution[][] reconciled = reconcile(family, events, errors);
      double projected = cpuMillis();
      int published = machine.step(family.reports(events)).size();
      millis[0] += forecast - start;
      millis[1] += projected - forecast;
      millis[2] += cpuMillis() - projected;
      if (published != nodes) {
        throw new IllegalStateException(published + " of " + nodes + " nodes were reconciled");
      }
      for (int node = 0; node < nodes && step + 1 < family.actuals.length; node++) {
        errors[node][step % WINDOW] =
            (float) (family.actuals[step + 1][node] - reconciled[0][node].mean());
      }
    }
    return "%6d %7d %12.1f %13.1f %6.2f %13.1f %6.2f %11d"
        .formatted(
            leaves,
            nodes,
            millis[0] / ORIGINS,
            millis[1] / ORIGINS,
            millis[1] / millis[0],
            millis[2] / ORIGINS,
            millis[2] / millis[0],
            (machine.bytesWritten() - bytes) / ORIGINS / nodes);
  }

  private static Distribution[][] reconcile(
      Family family, List<List<Event>> events, float[][] errors) {
    List<Forecast> forecasts =
        events.stream()
            .flatMap(List::stream)
            .filter(Forecast.class::isInstance)
            .map(Forecast.class::cast)
            .toList();
    Reconciler reconciler =
        new Reconciler(family.structure, Method.MINT, Correlation.shrunk(errors));
    Distribution[][] moved = new Distribution[forecasts.get(0).steps().size()][forecasts.size()];
    BaseForecast[][] base = new BaseForecast[moved.length][forecasts.size()];
    for (int h = 0; h < moved.length; h++) {
      for (int node = 0; node < forecasts.size(); node++) {
        Distribution own = forecasts.get(node).steps().get(h).distribution();
        base[h][node] = BaseForecast.of(own, Double.NaN, Double.POSITIVE_INFINITY);
      }
    }
    double[][] means = reconciler.means(base);
    for (int h = 0; h < moved.length; h++) {
      for (int node = 0; node < forecasts.size(); node++) {
        moved[h][node] = base[h][node].movedTo(means[h][node]);
      }
    }
    return moved;
  }

  private static double cpuMillis() {
    return ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() / 1e6;
  }
}
