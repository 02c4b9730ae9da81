package io.quantide.http;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class ThroughputTest {
  private long second = -3;

  @Test
  void countsWholeSecondsAndForgetsThemAfterAMinute() {
    Throughput throughput = new Throughput(() -> second);
    throughput.count();
    throughput.count();
    second += 2;
    throughput.count();
    assertThat(throughput.latest()).hasSize(60).endsWith(0, 2, 0);
    second += 60;
    assertThat(throughput.latest()).startsWith(1, 0).containsOnlyOnce(1).doesNotContain(2);
    second += 1000;
    assertThat(throughput.latest()).containsOnly(0);
  }
}
