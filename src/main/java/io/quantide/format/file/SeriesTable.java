package io.quantide.format.file;

import io.quantide.config.SeriesKeys;
import io.quantide.config.Settings;
import io.quantide.engine.Input;
import io.quantide.engine.Rejection.Reason;
import io.quantide.time.Timestamp;
import java.nio.ByteBuffer;
import java.util.AbstractList;
import java.util.Arrays;
import java.util.List;

/**
 * A whole file in memory at 28 bytes a row, with its series in the order of their ids and each in
 * the order of time. So the order of the rows does not matter, except that of two rows for one time
 * the later stays later. Safe to read from many threads.
 */
public final class SeriesTable {
  private final Settings settings;
  private final SeriesNames names;
  private final RowStore rows;

  /** The number that {@code names} gave each series. */
  private final int[] numbers;

  /** By a series' number, where its rows start in {@code grouped}. */
  private final int[] starts;

  private final int[] grouped;

  private SeriesTable(Settings settings, SeriesNames names, RowStore rows) {
    this.settings = settings;
    this.names = names;
    this.rows = rows;
    numbers = names.finish();
    starts = new int[numbers.length + 1];
    grouped = rows.group(starts);
  }

  /** Reads a source with an {@link ObservationReader}. */
  public static SeriesTable read(Source source, Settings settings, Report report) {
    SeriesNames names = new SeriesNames();
    RowStore rows = new RowStore();
    ObservationReader.Sink sink =
        new ObservationReader.Sink() {
          @Override
          public void observation(String series, Timestamp timestamp, double value, long line) {
            rows.add(names.number(series), timestamp, value, line);
          }

          @Override
          public void rejected(long line, Reason reason, String detail) {
            report.rejected(line, reason, detail);
          }

          @Override
          public void note(String message) {
            report.note(message);
          }
        };
    new ObservationReader(settings).read(source, sink);
    return new SeriesTable(settings, names, rows);
  }

  /** The number of series. */
  public int size() {
    return numbers.length;
  }

  public String id(int series) {
    return names.name(numbers[series]);
  }

  /** The number of observations in all. */
  public int count() {
    return grouped.length;
  }

  /** The number of observations in one series. */
  public int count(int series) {
    return starts[numbers[series] + 1] - starts[numbers[series]];
  }

  /** Sorts a series, and gives a view that makes each observation when it is asked for. */
  public List<Input.Observation> observations(int series) {
    int start = starts[numbers[series]];
    int[] order = Arrays.copyOfRange(grouped, start, start + count(series));
    TimeOrder.sort(order, rows, settings.get(SeriesKeys.ZONE, id(series)).orElse(null));
    return new AbstractList<>() {
      @Override
      public Input.Observation get(int index) {
        int row = order[index];
        return new Input.Observation(rows.timestamp(row), rows.value(row), source(rows.line(row)));
      }

      @Override
      public int size() {
        return order.length;
      }
    };
  }

  /** The source of an input from this line of a file. */
  static byte[] source(long line) {
    return ByteBuffer.allocate(Long.BYTES).putLong(line).array();
  }

  /** The line that an observation's source stands for, or 0 if it is not from a file. */
  public static long line(byte[] source) {
    return source.length == Long.BYTES ? ByteBuffer.wrap(source).getLong() : 0;
  }
}
