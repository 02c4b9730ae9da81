package io.quantide.format.message;

import static org.assertj.core.api.Assertions.assertThat;

import com.networknt.schema.InputFormat;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaLocation;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import java.util.List;

/** Checks messages against the published JSON Schemas. */
public final class Schemas {
  private static final SchemaRegistry REGISTRY =
      SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12);

  private Schemas() {}

  /** What is wrong with a message of a topic, which is named without its prefix. */
  public static List<String> problems(String topic, String json) {
    Schema schema = REGISTRY.getSchema(SchemaLocation.of("classpath:schemas/" + topic + ".json"));
    return schema
        .validate(
            json,
            InputFormat.JSON,
            context -> context.executionConfig(config -> config.formatAssertionsEnabled(true)))
        .stream()
        .map(Object::toString)
        .toList();
  }

  public static void assertValid(String topic, String json) {
    assertThat(problems(topic, json)).as("%s: %s", topic, json).isEmpty();
  }
}
