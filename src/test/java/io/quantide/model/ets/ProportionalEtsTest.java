package io.quantide.model.ets;

import io.quantide.model.Model;
import io.quantide.model.ModelContract;

/** The contract again, for the form with the most moving parts. */
class ProportionalEtsTest extends ModelContract {
  @Override
  protected Model model() {
    return Ets.of("M", "Ad", "M");
  }
}
