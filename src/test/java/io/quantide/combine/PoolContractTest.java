package io.quantide.combine;

import io.quantide.model.Model;
import io.quantide.model.ModelContract;
import io.quantide.model.empirical.EmpiricalErrors;
import io.quantide.model.ets.Ets;
import io.quantide.model.simple.SeasonalNaive;
import io.quantide.model.theta.Theta;
import java.util.List;
import org.junit.jupiter.api.Nested;

class PoolContractTest {
  private static final List<Model> NORMAL = List.of(Ets.of("A", "N", "A"), new Theta());
  private static final List<Model> MIXED = List.of(new SeasonalNaive(), new EmpiricalErrors());

  @Nested
  class Mixture extends ModelContract {
    @Override
    protected Model model() {
      return Pool.mixture(MIXED, Weighting.named("inverse-variance").withSmoothing(0.5));
    }
  }

  @Nested
  class CalibratedMixture extends ModelContract {
    @Override
    protected Model model() {
      return Pool.mixture(NORMAL, Weighting.fixed(2, 1)).withCalibration(true);
    }
  }

  @Nested
  class QuantileMixture extends ModelContract {
    @Override
    protected Model model() {
      return Pool.quantileMixture(MIXED, Weighting.named("online")).withExternal(true);
    }
  }

  @Nested
  class NormalCombination extends ModelContract {
    @Override
    protected Model model() {
      return Pool.combination(NORMAL, Weighting.named("bates-granger"));
    }
  }

  @Nested
  class SimulatedCombination extends ModelContract {
    @Override
    protected Model model() {
      return Pool.combination(MIXED, Weighting.named("egalitarian-lasso"));
    }
  }

  @Nested
  class Default extends ModelContract {
    @Override
    protected Model model() {
      return Ensemble.auto();
    }
  }
}
