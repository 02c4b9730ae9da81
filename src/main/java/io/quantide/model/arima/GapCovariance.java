package io.quantide.model.arima;

import io.quantide.model.Products;
import io.quantide.state.Page;
import io.quantide.state.StateReader;
import io.quantide.state.StateWriter;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * What missing values leave unknown about the filter's state: a covariance LLᵀ with L in echelon
 * form. A gap adds at most one column, and a column goes once later values have made it negligible,
 * so a series without recent gaps pays nothing.
 */
final class GapCovariance {
  /** Up to this size the whole triangle is saved in line, which keeps the layout still. */
  private static final int INLINE_SIZE = 8;

  /** Keeps the saved form within a record. It binds only on states of over 180 elements. */
  private static final int MAX_ELEMENTS = 32_768;

  /** Below this a square would underflow. */
  private static final double TINY = 1e-100;

  /** Element i is the column that starts at row i, held from that row on. */
  private final double[] @Nullable [] columns;

  private int rank;

  GapCovariance(int size) {
    columns = new double[size][];
  }

  int rank() {
    return rank;
  }

  /** The only column that bears on the next value, if any does. */
  double @Nullable [] leading() {
    return rank == 0 ? null : columns[0];
  }

  /** Removes the leading column and moves the others up a row. */
  void shift() {
    if (rank > 0) {
      rank -= columns[0] == null ? 0 : 1;
      System.arraycopy(columns, 1, columns, 0, columns.length - 1);
      columns[columns.length - 1] = null;
    }
  }

  /** Adds xxᵀ by Givens rotations, less a remainder under {@code tolerance}. Takes over x. */
  void add(double[] x, double tolerance) {
    int size = columns.length;
    for (int row = 0; row < size; row++) {
      if (Math.abs(x[row]) > TINY) {
        double[] column = columns[row];
        if (column == null) {
          place(x, row, tolerance);
          return;
        }
        double inverse = 1 / Math.sqrt(column[0] * column[0] + x[row] * x[row]);
        double cos = column[0] * inverse;
        double sin = x[row] * inverse;
        for (int i = row; i < size; i++) {
          double held = column[i - row];
          column[i - row] = cos * held + sin * x[i];
          x[i] = cos * x[i] - sin * held;
        }
      }
    }
  }

  private void place(double[] x, int row, double tolerance) {
    if (row > 0) {
      System.arraycopy(x, row, x, 0, x.length - row);
      Arrays.fill(x, x.length - row, x.length, 0);
    }
    if (Products.dot(x, x) > tolerance && rank * x.length < MAX_ELEMENTS) {
      columns[row] = x;
      rank++;
    }
  }

  /** Adds what this uncertainty contributes to each of the next steps of the series. */
  void addVariances(Arma arma, double[] variances) {
    for (int row = 0; rank > 0 && row < Math.min(columns.length, variances.length); row++) {
      double[] column = columns[row];
      if (column != null) {
        double[] effect = Arrays.copyOf(column, variances.length - row);
        arma.integrate(effect);
        for (int i = 0; i < effect.length; i++) {
          variances[row + i] += effect[i] * effect[i];
        }
      }
    }
  }

  GapCovariance copy() {
    GapCovariance copy = new GapCovariance(columns.length);
    for (int row = 0; rank > 0 && row < columns.length; row++) {
      double[] column = columns[row];
      copy.columns[row] = column == null ? null : column.clone();
    }
    copy.rank = rank;
    return copy;
  }

  void write(StateWriter out) {
    if (columns.length <= INLINE_SIZE) {
      writeColumns(out);
      return;
    }
    out.writeBoolean(rank > 0);
    if (rank > 0) {
      out.writePage(Page.of(this::writeColumns));
    } else {
      out.writeInt(0); // As wide as a page's number.
    }
  }

  private void writeColumns(StateWriter out) {
    int size = columns.length;
    for (int row = 0; row < size; row++) {
      double[] column = columns[row];
      out.writeBoolean(column != null);
      for (int i = 0; (column != null || size <= INLINE_SIZE) && i < size - row; i++) {
        out.writeDouble(column == null ? 0 : column[i]);
      }
    }
  }

  static GapCovariance read(StateReader in, int size) {
    GapCovariance gaps = new GapCovariance(size);
    if (size <= INLINE_SIZE) {
      gaps.readColumns(in);
    } else if (in.readBoolean()) {
      gaps.readColumns(in.readPage().open());
    } else {
      in.seek(in.position() + Integer.BYTES);
    }
    return gaps;
  }

  private void readColumns(StateReader in) {
    int size = columns.length;
    for (int row = 0; row < size; row++) {
      if (in.readBoolean()) {
        double[] column = new double[size];
        for (int i = 0; i < size - row; i++) {
          column[i] = in.readDouble();
        }
        columns[row] = column;
        rank++;
      } else if (size <= INLINE_SIZE) {
        in.seek(in.position() + Double.BYTES * (size - row));
      }
    }
  }
}
