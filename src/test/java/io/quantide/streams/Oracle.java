package io.quantide.streams;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.quantide.config.Settings;
import io.quantide.engine.Alert;
import io.quantide.engine.Event;
import io.quantide.engine.Forecast;
import io.quantide.engine.Rejection;
import io.quantide.engine.Scored;
import io.quantide.engine.Series;
import io.quantide.format.message.BadMessageException;
import io.quantide.format.message.Message;
import io.quantide.format.message.MessageReader;
import io.quantide.format.message.MessageWriter;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** What an undisturbed run gives: the engine alone, with no Kafka and nothing ever stored. */
public final class Oracle {
  private Oracle() {}

  public static Transcript run(Settings settings, List<Sent> records) {
    MessageReader reader = MessageReader.of(settings);
    Map<String, Series> all = new HashMap<>();
    Transcript out = new Transcript();
    for (Sent record : records) {
      try {
        byte[] value = record.valueBytes();
        Message message = reader.observation(record.keyBytes(), value, 0, value);
        if (message instanceof Message.Apply apply) {
          all.computeIfAbsent(apply.series(), id -> Series.create(id, settings.forSeries(id)))
              .apply(apply.input(), event -> note(event, out));
        } else {
          all.remove(message.series());
          out.add("forecasts", message.series(), "null");
        }
      } catch (BadMessageException e) {
        out.add("rejects", record.key(), e.reason().code() + " " + record.json());
      }
    }
    return out;
  }

  private static void note(Event event, Transcript out) {
    if (event instanceof Forecast forecast) {
      out.add("forecasts", event.series(), text(MessageWriter.forecast(forecast)));
    } else if (event instanceof Scored scored) {
      out.add("scores", event.series(), text(MessageWriter.scored(scored)));
    } else if (event instanceof Alert alert) {
      out.add("alerts", event.series(), text(MessageWriter.alert(alert)));
    } else if (event instanceof Rejection bad) {
      out.add("rejects", event.series(), bad.reason().code() + " " + text(bad.source()));
    }
  }

  private static String text(byte[] bytes) {
    return new String(bytes, UTF_8);
  }
}
