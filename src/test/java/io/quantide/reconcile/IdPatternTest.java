package io.quantide.reconcile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class IdPatternTest {
  private static final IdPattern PBS = IdPattern.parse("pbs/{class}/{concession}");

  @Test
  void nestedPlacesAreSummedFromTheLast() {
    assertThat(PBS.ancestors("pbs/A/general")).containsExactly("pbs/A/_all", "pbs/_all/_all");
    assertThat(PBS.parents("pbs/A/general")).containsExactly("pbs/A/_all");
    assertThat(PBS.parents("pbs/A/_all")).containsExactly(PBS.root());
    assertThat(PBS.ancestors(PBS.root())).isEmpty();
  }

  @Test
  void crossingAddsEveryCombination() {
    assertThat(PBS.crossed().ancestors("pbs/A/general"))
        .containsExactly("pbs/A/_all", "pbs/_all/general", "pbs/_all/_all");
    assertThat(PBS.crossed().parents("pbs/A/general"))
        .containsExactly("pbs/A/_all", "pbs/_all/general");
  }

  @ParameterizedTest
  @ValueSource(strings = {"pbs", "pbs/A", "pbs/A/", "pbs//x", "pbs/A/b/c", "x/A/b", "pbs/A/_all"})
  void otherIdsAreNotLeaves(String id) {
    assertThat(PBS.isLeaf(id)).isFalse();
  }

  @Test
  void anyTextMaySeparateThePlaces() {
    IdPattern hosts = IdPattern.parse("{zone}.{host}.cpu");
    assertThat(hosts.ancestors("eu.web.1.cpu")).containsExactly("eu._all.cpu", "_all._all.cpu");
    assertThat(hosts.isLeaf("eu.cpu")).isFalse();
    IdPattern joined = IdPattern.parse("{item}_{store}");
    assertThat(joined.ancestors("tea_7")).containsExactly("tea__all", "_all__all");
    assertThat(joined.parents("tea__all")).containsExactly("_all__all");
    assertThat(joined.isLeaf(joined.root())).isFalse();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "pbs",
        "a/{}",
        "a/{b",
        "{a}{b}",
        "{a}/b}",
        "{a}/{b}/{c}/{d}/{e}/{f}/{g}/{h}/{i}"
      })
  void aMalformedPatternIsRefusedWithAnExample(String text) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> IdPattern.parse(text))
        .withMessageContaining("sales/{region}/{store}");
  }

  @Test
  void patternsThatShareIdsOverlap() {
    assertThat(PBS.overlaps(IdPattern.parse("{set}/A/{concession}"))).isTrue();
    assertThat(PBS.overlaps(IdPattern.parse("pbs/{class}"))).isFalse();
    assertThat(PBS.overlaps(IdPattern.parse("sales/{region}/{store}"))).isFalse();
  }
}
