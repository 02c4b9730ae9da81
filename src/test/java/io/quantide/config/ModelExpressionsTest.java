package io.quantide.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.quantide.engine.NamedModel;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ModelExpressionsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ETS( M, Ad, M ) | ets(M,Ad,M)
          ets() | ets
          arima(D=1, d=1) | arima(d=1,D=1)
          arima(0,1,1)(0,1,1) | arima(0,1,1)(0,1,1)
          arima(1,0,0) | arima(1,0,0)(0,0,0)
          mixture(ets,arima,weights=equal) | mixture(ets,arima)
          combination(ets,theta,weights=0.75:0.25) | combination(ets,theta,weights=[0.75,0.25])
          quantile-mixture(weights=online,ets,theta) | quantile-mixture(ets,theta,weights=online)
          """)
  void spellingsOfOneModelAgree(String typed, String canonical) {
    assertThat(ModelExpressions.parse(typed).expression())
        .isEqualTo(ModelExpressions.parse(canonical).expression());
  }

  @Test
  void aModelGoesByItsNameOrElseAsItWasTyped() {
    assertThat(ModelExpressions.parseList("e = ets, arima(D=1, d=1), snaive"))
        .map(NamedModel::name)
        .containsExactly("e", "arima(D=1,d=1)", "snaive");
  }

  @Test
  void aPoolSharesTheEarlierModelsThatItNames() {
    assertThat(last("e=ets, a=arima, mixture(e,combination(a,theta))"))
        .isEqualTo("mixture(e,combination(a,theta))");
    assertThat(last("arima(D=1,d=1), mixture(arima(D=1,d=1),ets)"))
        .isEqualTo("mixture(arima(D=1,d=1),ets)");
  }

  @Test
  void aWrapperHasItsOwnCopyOfWhatItNames() {
    assertThat(last("e=ets, p=mixture(e,theta), mixture(e,log(p))"))
        .isEqualTo("mixture(e,log(mixture(ets,theta)))");
  }

  @Test
  void aNameMeansWhatItMeantWhereItWasUsed() {
    assertThat(last("ets=ets(A,N,N), copy=ets")).isEqualTo("ets(A,N,N)");
    assertThat(last("p=mixture(ets,theta), ets=drift, copy=p")).isEqualTo("mixture(ets,theta)");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          arma | Did you mean 'arima'?
          prophet | use one of mean, naive
          mixture(ets,arima | expected ',' or ')' at the end
          ets) | expected the end at character 4
          ets(M,A) | ets(M,Ad,M)
          naive(3) | takes no arguments
          arima(x=1) | no option 'x'; it has p, d, q, P, D, Q, constant
          arima(d=1,d=2) | given twice
          mixture(ets,theta,weights=best) | inverse-variance
          mixture(ets,theta,weights=0.7,0.3) | weights=[0.7,0.3]
          mixture(a,ets),a=theta | unknown model 'a'
          ets,ets | listed twice
          snaive=ets | reserved
          reconciled=ets | reserved
          1st=ets | a letter first
          """)
  void aMistakeIsExplained(String text, String message) {
    assertThatThrownBy(() -> ModelExpressions.parseList(text))
        .isInstanceOf(UsageException.class)
        .hasMessageContaining(message);
  }

  @Test
  void sizeIsLimitedEvenThroughNames() {
    assertThatThrownBy(() -> last("mixture(ets,".repeat(9) + "theta" + ")".repeat(9)))
        .hasMessageContaining("8 deep");
    assertThatThrownBy(() -> last("(".repeat(100_000))).hasMessageContaining("limit is 500");
    StringBuilder doubling = new StringBuilder("m0=ets");
    for (int i = 1; i < 7; i++) {
      doubling.append(",m%d=mixture(m%d,m%d)".formatted(i, i - 1, i - 1));
    }
    assertThatThrownBy(() -> last(doubling.toString())).hasMessageContaining("at most 64 models");
  }

  @Property(tries = 200, seed = "31", edgeCases = EdgeCasesMode.NONE)
  void theCanonicalFormReadsBackAsItself(@ForAll("expressions") String text) {
    String canonical = ModelExpressions.parse(text).expression();
    assertThat(ModelExpressions.parse(canonical).expression()).isEqualTo(canonical);
    assertThat(ModelExpressions.parse(text.replaceAll("[(),]", " $0 ")).expression())
        .isEqualTo(canonical);
  }

  @Property(tries = 500, seed = "32", edgeCases = EdgeCasesMode.NONE)
  void aDamagedExpressionIsReadOrExplained(
      @ForAll("expressions") String text,
      @ForAll @IntRange(max = 1000) int position,
      @ForAll @Chars({'(', ')', '[', ']', ',', '=', ':', '-', '9', 'e', ' '}) @StringLength(max = 3)
          String noise) {
    int at = position % text.length();
    try {
      assertThat(
              ModelExpressions.parse(text.substring(0, at) + noise + text.substring(at + 1))
                  .expression())
          .isNotEmpty();
    } catch (UsageException e) {
      assertThat(e).hasMessageStartingWith("in '");
    }
  }

  @Provide
  Arbitrary<String> expressions() {
    Arbitrary<String> plain =
        Arbitraries.of(
            "mean",
            "naive",
            "snaive",
            "drift",
            "theta",
            "intermittent",
            "ets",
            "ets(M,Ad,M)",
            "arima(d=1,constant=false)",
            "arima(0,1,1)(0,1,1)");
    return Arbitraries.recursive(
        () -> plain, inner -> Arbitraries.oneOf(inner, pool(inner), wrapped(inner)), 2);
  }

  private static Arbitrary<String> wrapped(Arbitrary<String> inner) {
    return Combinators.combine(
            Arbitraries.of(
                "log(_)",
                "boxcox(_)",
                "boxcox(_,lambda=0.5)",
                "bootstrap(_)",
                "stl(_)",
                "stl(_,robust=true)"),
            inner)
        .as((wrapper, model) -> wrapper.replace("_", model));
  }

  private static Arbitrary<String> pool(Arbitrary<String> member) {
    return Combinators.combine(
            Arbitraries.of("mixture", "quantile-mixture", "combination"),
            member,
            member,
            Arbitraries.of(
                "",
                ",weights=[3,1]",
                ",weights=online",
                ",weights=bates-granger,discount=0.9,calibrate=true"))
        .as((rule, first, second, options) -> rule + "(" + first + "," + second + options + ")");
  }

  private static String last(String list) {
    List<NamedModel> models = ModelExpressions.parseList(list);
    return models.get(models.size() - 1).model().expression();
  }
}
