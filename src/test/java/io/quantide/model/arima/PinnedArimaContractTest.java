package io.quantide.model.arima;

import io.quantide.model.Model;
import io.quantide.model.ModelContract;
import java.util.Map;

/** Every kind of factor at once, so that none is left out of saving, gaps or paths. */
class PinnedArimaContractTest extends ModelContract {
  @Override
  protected Model model() {
    return Arima.of(Map.of("p", 1, "d", 0, "q", 1, "P", 1, "D", 1, "Q", 1, "constant", 1));
  }
}
