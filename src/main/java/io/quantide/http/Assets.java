package io.quantide.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The dashboard's files in the jar: its own, and uPlot's. */
final class Assets {
  private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/";
  private static final Pattern NAME =
      Pattern.compile("[A-Za-z-]+(?:\\.[a-z]+)*\\.(html|css|js|svg)");
  private static final Map<String, String> TYPES =
      Map.of(
          "html", "text/html;charset=utf-8",
          "css", "text/css;charset=utf-8",
          "js", "text/javascript;charset=utf-8",
          "svg", "image/svg+xml");

  record Asset(String type, String text) {}

  private Assets() {}

  static @Nullable Asset find(String name) {
    Matcher matcher = NAME.matcher(name);
    if (!matcher.matches()) {
      return null;
    }
    String text = read((name.startsWith("uPlot.") ? UPLOT + "dist/" : "web/") + name);
    return text == null ? null : new Asset(TYPES.getOrDefault(matcher.group(1), ""), text);
  }

  static Asset get(String name) {
    Asset asset = find(name);
    if (asset == null) {
      throw new IllegalStateException(name + " is missing from the jar");
    }
    return asset;
  }

  /** It must go with every copy of uPlot. */
  static String uPlotLicence() {
    return Objects.requireNonNull(read(UPLOT + "LICENSE"));
  }

  /** A resource's text, or null if there is none of that name. */
  static @Nullable String read(String resource) {
    try (InputStream in = Assets.class.getResourceAsStream(resource)) {
      return in == null ? null : new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
