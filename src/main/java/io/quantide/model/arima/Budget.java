package io.quantide.model.arima;

/** The arithmetic a fit may still do. It is counted, not timed, so results are repeatable. */
final class Budget {
  private long left;

  Budget(long multiplications) {
    left = multiplications;
  }

  void spend(long multiplications) {
    left -= multiplications;
  }

  boolean spent() {
    return left <= 0;
  }
}
