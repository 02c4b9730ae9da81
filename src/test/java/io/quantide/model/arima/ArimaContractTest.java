package io.quantide.model.arima;

import io.quantide.model.Model;
import io.quantide.model.ModelContract;

class ArimaContractTest extends ModelContract {
  @Override
  protected Model model() {
    return Arima.auto();
  }
}
