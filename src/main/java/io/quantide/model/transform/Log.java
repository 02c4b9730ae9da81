package io.quantide.model.transform;

import io.quantide.model.Model;

/** Models the logarithm of a positive series. */
public final class Log {
  private Log() {}

  /** The forecast's mean is the mean in the series' units, which exceeds the median. */
  public static Model of(Model inner) {
    return new PowerModel(inner, 0, "log(" + inner.expression() + ")");
  }
}
