package io.quantide.bench.stream;

import io.quantide.engine.Event;
import io.quantide.engine.Forecast;
import io.quantide.engine.Scored;
import io.quantide.format.message.MessageWriter;
import io.quantide.state.StateReader;
import io.quantide.state.StateWriter;
import java.util.HashMap;
import java.util.Map;

/**
 * The bytes that one real observation caused, for the bare topology to write again.
 *
 * @param state by slot; empty for a deletion
 */
record Output(byte[] forecast, byte[] score, Map<Integer, byte[]> state) {
  static Output of(Iterable<Event> events, Map<Integer, byte[]> written) {
    byte[] forecast = {};
    byte[] score = {};
    for (Event event : events) {
      if (event instanceof Forecast issued) {
        forecast = MessageWriter.forecast(issued);
      } else if (event instanceof Scored scored) {
        score = MessageWriter.scored(scored);
      }
    }
    Map<Integer, byte[]> state = new HashMap<>();
    written.forEach((slot, value) -> state.put(slot, value == null ? new byte[0] : value));
    return new Output(forecast, score, state);
  }

  void write(StateWriter out) {
    out.writeBytes(forecast);
    out.writeBytes(score);
    out.writeInt(state.size());
    state.forEach(
        (slot, value) -> {
          out.writeInt(slot);
          out.writeBytes(value);
        });
  }

  static Output read(StateReader in) {
    Output output = new Output(in.readBytes(), in.readBytes(), new HashMap<>());
    for (int left = in.readInt(); left > 0; left--) {
      output.state.put(in.readInt(), in.readBytes());
    }
    return output;
  }
}
