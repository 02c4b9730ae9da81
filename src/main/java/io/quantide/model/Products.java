package io.quantide.model;

/**
 * Inner products for the models' hot loops, where a library's checks and copies would cost more.
 */
public final class Products {
  private Products() {}

  /** Over the length of {@code a}. */
  public static double dot(double[] a, double[] b) {
    return dot(a, b, 0);
  }

  /** Of {@code a} and {@code b} from {@code start} on. Four sums let the additions overlap. */
  public static double dot(double[] a, double[] b, int start) {
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    int i = 0;
    for (; i < a.length - 3; i += 4) {
      s0 += a[i] * b[start + i];
      s1 += a[i + 1] * b[start + i + 1];
      s2 += a[i + 2] * b[start + i + 2];
      s3 += a[i + 3] * b[start + i + 3];
    }
    for (; i < a.length; i++) {
      s0 += a[i] * b[start + i];
    }
    return (s0 + s1) + (s2 + s3);
  }
}
