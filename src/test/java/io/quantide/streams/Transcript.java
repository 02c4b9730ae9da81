package io.quantide.streams;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.kafka.common.header.Headers;

/** The output messages of a run, in order for each topic and series. */
public final class Transcript {
  /** The output topics, without their prefix. */
  public static final List<String> TOPICS = List.of("forecasts", "scores", "alerts", "rejects");

  private static final ObjectMapper JSON = new ObjectMapper();

  private final Map<String, List<String>> messages = new TreeMap<>();
  private int size;

  /** A reject is noted as its reason and its bytes. */
  void add(String topic, byte[] key, byte[] value, Headers headers) {
    String text = value == null ? "null" : new String(value, UTF_8);
    if (topic.equals("rejects")) {
      text = new String(headers.lastHeader("quantide.reason").value(), UTF_8) + " " + text;
    }
    add(topic, key == null ? "" : new String(key, UTF_8), text);
  }

  void add(String topic, String series, String message) {
    messages.computeIfAbsent(topic + " " + series, key -> new ArrayList<>()).add(message);
    size++;
  }

  public int size() {
    return size;
  }

  public List<String> text(String topic, String series) {
    return messages.getOrDefault(topic + " " + series, List.of());
  }

  public List<JsonNode> json(String topic, String series) {
    return text(topic, series).stream().map(Transcript::parse).toList();
  }

  public static JsonNode parse(String json) {
    try {
      return JSON.readTree(json);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Message for message; a failure shows the first that differs. */
  public void assertSameAs(Transcript expected) {
    assertThat(expected.size).isPositive();
    assertThat(messages.keySet()).isEqualTo(expected.messages.keySet());
    expected.messages.forEach(
        (stream, wanted) -> {
          List<String> found = messages.get(stream);
          for (int i = 0; i < Math.min(found.size(), wanted.size()); i++) {
            assertThat(found.get(i)).as("%s, message %d", stream, i).isEqualTo(wanted.get(i));
          }
          assertThat(found.size()).as(stream).isEqualTo(wanted.size());
        });
  }
}
