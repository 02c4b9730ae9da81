package io.quantide.format.file;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** Rows that can be read any number of times. Blank ones are left out. */
interface Rows {
  /** How many rows decide a file's form. */
  int SAMPLE = 200;

  /** Offers the rows from the first on, for as long as the visitor returns true. */
  void scan(Predicate<Row> visitor);

  /** Reads only as far as the first row that passes. */
  default boolean any(Predicate<Row> test) {
    boolean[] found = {false};
    scan(
        row -> {
          found[0] = test.test(row);
          return !found[0];
        });
    return found[0];
  }

  /** The first readable rows; fewer if they are very wide. */
  default List<Row> sample() {
    List<Row> rows = new ArrayList<>();
    long[] cells = {0};
    scan(
        row -> {
          if (row.problem() == null) {
            rows.add(row);
            cells[0] += row.cells().size();
          }
          return rows.size() < SAMPLE && (rows.size() < 10 || cells[0] < 100 * SAMPLE);
        });
    return rows;
  }
}
