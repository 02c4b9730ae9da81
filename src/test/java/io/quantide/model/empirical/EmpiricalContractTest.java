package io.quantide.model.empirical;

import io.quantide.model.Model;
import io.quantide.model.ModelContract;
import org.junit.jupiter.api.Nested;

class EmpiricalContractTest {
  @Nested
  class Recent extends ModelContract {
    @Override
    protected Model model() {
      return new RecentQuantiles();
    }
  }

  @Nested
  class Errors extends ModelContract {
    @Override
    protected Model model() {
      return new EmpiricalErrors();
    }
  }

  @Nested
  class Analogue extends ModelContract {
    @Override
    protected Model model() {
      return new Analogues();
    }
  }

  @Nested
  class Profile extends ModelContract {
    @Override
    protected Model model() {
      return new SeasonalProfile();
    }
  }
}
