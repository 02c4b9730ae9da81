package io.quantide.bench.hierarchy;

import io.quantide.engine.Event;
import io.quantide.engine.Forecast;
import io.quantide.engine.hierarchy.Hierarchy;
import io.quantide.engine.hierarchy.HierarchySettings;
import io.quantide.engine.hierarchy.Output;
import io.quantide.engine.hierarchy.Report;
import io.quantide.engine.hierarchy.Store;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;

/** A hierarchy whose aggregates are forecast elsewhere, so that its own work stands alone. */
public final class Machine implements Output {
  private final Hierarchy hierarchy;
  private final List<Forecast> reconciled = new ArrayList<>();
  private long bytes;

  public Machine(HierarchySettings settings) {
    hierarchy = new Hierarchy(settings, new Counted());
  }

  /** Takes every node's reports of one step, the leaves' first, and gives what it publishes. */
  public List<Forecast> step(List<Report> reports) {
    reconciled.clear();
    for (Report report : reports) {
      hierarchy.accept(report, 0, this);
      while (hierarchy.advance(0, this)) {
        // Each call does one piece of work.
      }
    }
    return reconciled;
  }

  /** What a changelog would have carried so far. */
  public long bytesWritten() {
    return bytes;
  }

  @Override
  public void publish(Event event) {
    if (event instanceof Forecast forecast) {
      reconciled.add(forecast);
    }
  }

  @Override
  public void total(String aggregate, OffsetDateTime label, double value) {}

  @Override
  public void discard(String aggregate) {}

  @Override
  public void withdraw(String series) {}

  private final class Counted implements Store {
    private final Map<String, byte[]> records = new HashMap<>();

    @Override
    public byte[] get(String key) {
      return records.get(key);
    }

    @Override
    public void put(String key, byte[] value) {
      bytes += key.length() + value.length;
      records.put(key, value);
    }

    @Override
    public void delete(String key) {
      bytes += key.length();
      records.remove(key);
    }

    /** It is scanned only while it is empty. */
    @Override
    public void scan(String prefix, BiConsumer<String, byte[]> visitor) {}
  }
}
