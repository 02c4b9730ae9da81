package io.quantide.testing;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;

/** R's results on R's example series. Each file names the versions that made it. */
public final class Reference {
  private Reference() {}

  /** One of {@code ets}, {@code arima}, {@code stl}, {@code simple} and {@code series}. */
  public static JsonNode read(String name) {
    try (InputStream in = Reference.class.getResourceAsStream("/reference/" + name + ".json")) {
      return new ObjectMapper().readTree(in);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static double[] values(String series) {
    return doubles(read("series").path("series").path(series).path("values"));
  }

  public static int season(String series) {
    return read("series").path("series").path(series).path("season").asInt();
  }

  /** An array's numbers, with NaN for anything else. */
  public static double[] doubles(JsonNode array) {
    double[] values = new double[array.size()];
    for (int i = 0; i < values.length; i++) {
      values[i] = array.get(i).isNumber() ? array.get(i).asDouble() : Double.NaN;
    }
    return values;
  }
}
