package io.quantide.model.path;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PathQuestionTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          total(6)            | total(6)       | 6
          MAX ( 12 )          | max(12)        | 12
          min                 | min            | 0
          total()             | total          | 0
          above(1e2, 6)       | above(100,6)   | 6
          below(-0.50)        | below(-0.5)    | 0
          stock(.95,6)        | stock(0.95,6)  | 6
          """)
  void readsItsOwnText(String text, String canonical, int steps) {
    PathQuestion question = PathQuestion.parse(text);
    assertThat(question).hasToString(canonical).isEqualTo(PathQuestion.parse(canonical));
    assertThat(question.steps()).isEqualTo(steps);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          sum(6)         | 'sum(6)'' is not a path question'
          above          | with the steps last
          total(1.5)     | with the steps last
          total(6,6)     | with the steps last
          above(NaN,6)   | with the steps last
          above(1e999,6) | must be a finite number
          total(-1)      | 1 to 10000 steps, not -1
          max(10001)     | 1 to 10000 steps, not 10001
          stock(95,6)    | such as 0.95, not 95
          """)
  void saysWhatIsWrong(String text, String message) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> PathQuestion.parse(text))
        .withMessageContaining(message);
  }
}
