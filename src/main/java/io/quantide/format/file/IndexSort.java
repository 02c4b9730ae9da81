package io.quantide.format.file;

import java.util.function.IntBinaryOperator;

/** A stable merge sort of indexes. The JDK sorts by a comparator only after boxing them. */
final class IndexSort {
  private IndexSort() {}

  static void sort(int[] indexes, IntBinaryOperator comparator) {
    sort(indexes, 0, indexes.length, new int[indexes.length / 2 + 1], comparator);
  }

  private static void sort(int[] all, int from, int to, int[] spare, IntBinaryOperator comparator) {
    if (to - from < 2) {
      return;
    }
    int middle = (from + to) >>> 1;
    sort(all, from, middle, spare, comparator);
    sort(all, middle, to, spare, comparator);
    if (comparator.applyAsInt(all[middle - 1], all[middle]) <= 0) {
      return;
    }
    System.arraycopy(all, from, spare, 0, middle - from);
    int right = middle;
    for (int left = 0, out = from; left < middle - from; out++) {
      boolean takeLeft = right == to || comparator.applyAsInt(spare[left], all[right]) <= 0;
      all[out] = takeLeft ? spare[left++] : all[right++];
    }
  }
}
