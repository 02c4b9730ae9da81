package io.quantide.model.transform;

import io.quantide.distribution.PowerTransform;
import io.quantide.model.Model;
import java.math.BigDecimal;

/** Models a power of a series that is never negative, to steady its variance. */
public final class BoxCox {
  private BoxCox() {}

  /** Chooses lambda between 0 and 1 by Guerrero's method, again at each reselection. */
  public static Model of(Model inner) {
    return new PowerModel(inner, Double.NaN, "boxcox(" + inner.expression() + ")");
  }

  /** Fixes lambda, from 0 (the logarithm) to 2. */
  public static Model of(Model inner, double lambda) {
    double checked = new PowerTransform(lambda, 1).lambda();
    String text = BigDecimal.valueOf(checked).stripTrailingZeros().toPlainString();
    return new PowerModel(inner, checked, "boxcox(" + inner.expression() + ",lambda=" + text + ")");
  }
}
