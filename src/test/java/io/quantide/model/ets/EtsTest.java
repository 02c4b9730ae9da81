package io.quantide.model.ets;

import io.quantide.model.Model;
import io.quantide.model.ModelContract;

class EtsTest extends ModelContract {
  @Override
  protected Model model() {
    return Ets.auto();
  }
}
