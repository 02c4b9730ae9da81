package io.quantide.http;

import static org.assertj.core.api.Assertions.assertThat;

import io.quantide.config.ServiceKeys;
import io.quantide.streams.Topics;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.common.config.ConfigResource;
import org.junit.jupiter.api.Test;

class AcknowledgementIT {
  private static final String RECORD = Running.observation("a", "2020-01-01", 1);

  @Test
  void aRecordThatKafkaRefusesIsNotReportedAsAccepted() throws Exception {
    try (Running instance = Running.start(Map.of("topics.partitions", 1));
        Admin admin =
            Admin.create(
                Map.of(
                    "bootstrap.servers",
                    instance.settings().get(ServiceKeys.BOOTSTRAP_SERVER).orElseThrow()))) {
      assertThat(instance.api().post("application/json", RECORD).status()).isEqualTo(200);

      ConfigResource topic =
          new ConfigResource(
              ConfigResource.Type.TOPIC, Topics.of(instance.settings()).observations());
      AlterConfigOp tiny =
          new AlterConfigOp(new ConfigEntry("max.message.bytes", "10"), AlterConfigOp.OpType.SET);
      admin.incrementalAlterConfigs(Map.of(topic, List.of(tiny))).all().get();
      Api.Reply refused =
          Running.patiently()
              .until(
                  () -> instance.api().post("application/json", RECORD),
                  reply -> reply.status() != 200);
      assertThat(refused.status()).isEqualTo(503);
      assertThat(refused.detail()).startsWith("Kafka acknowledged 0 of 1 records");

      instance.service().close();
      assertThat(instance.api().post("application/json", RECORD).detail())
          .isEqualTo("The service is stopping.");
      assertThat(instance.api().get("/health/live").status()).isEqualTo(503);
    }
  }
}
