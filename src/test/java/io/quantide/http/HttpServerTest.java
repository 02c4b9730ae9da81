package io.quantide.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.quantide.config.Settings;
import io.quantide.config.UsageException;
import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpRequest;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The server before a service is attached: all that needs no Kafka. */
class HttpServerTest {
  private static HttpServer server;
  private static Api api;

  @BeforeAll
  static void start() {
    server = start(Map.of("http.names", "forecasts.example"));
    api = new Api(server.url(), null);
  }

  private static HttpServer start(Map<String, ?> changes) {
    return HttpServer.start(Settings.of(Map.of("http.port", 0)).with(changes));
  }

  @AfterAll
  static void stop() {
    server.close();
  }

  @Test
  void listensOnLoopbackAndIsLiveBeforeItIsReady() {
    assertThat(server.url()).startsWith("http://127.0.0.1:");
    assertThat(api.get("/health/live").status()).isEqualTo(200);
    assertThat(api.get("/metrics").text()).contains("quantide_ready 0.0");
    for (String target :
        List.of("/health/ready", "/api/series", "/api/status", "/api/forecast?series=a")) {
      assertThat(api.get(target).status()).isEqualTo(503);
      assertThat(api.get(target).header("Retry-After")).isEqualTo("2");
    }
    assertThat(
            api.send(
                    api.request("/health/ready")
                        .method("HEAD", HttpRequest.BodyPublishers.noBody()))
                .status())
        .isEqualTo(503);
    assertThat(api.post("application/json", "{}").status()).isEqualTo(503);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          /api/forecast                       | 400 | ?series=ID
          /api/forecast?series=a&series=b     | 400 | more than once
          /api/series?sortt=skill             | 400 | 'sortt' is not a parameter
          /api/series?sort=best               | 400 | one of series, skill, coverage
          /api/series?limit=1001              | 400 | from 1 to 1000
          /api/series?offset=-1               | 400 | offset is '-1'
          /api/paths?series=a&paths=10001     | 400 | from 100 to 10000
          /api/paths?series=a&stock=95        | 400 | between 0 and 1
          /api/paths?series=a&above=NaN       | 400 | a finite number
          /api/observations                   | 405 | takes POST
          /api/nothing                        | 404 | openapi.yaml
          /assets/nothing.js                  | 404 | nothing at
          /assets/..%2Fopenapi.yaml           | 404 | nothing at
          """)
  void aBadRequestGetsAProblemThatNamesTheRemedy(String target, int status, String remedy) {
    Api.Reply reply = api.get(target);
    assertThat(reply.status()).isEqualTo(status);
    assertThat(reply.header("Content-Type")).isEqualTo("application/problem+json");
    assertThat(reply.detail()).contains(remedy);
  }

  @ParameterizedTest
  @ValueSource(strings = {"GET /%zz HTTP/1.1", "GET /api/series?q=%zz HTTP/1.1", "nonsense"})
  void soDoesOneThatIsMalformed(String line) throws IOException {
    assertThat(raw(server, line, "localhost"))
        .containsPattern("^HTTP/1.1 (400|505)")
        .contains("application/problem+json");
  }

  @ParameterizedTest
  @CsvSource({
    "localhost:1234, 200",
    "127.0.0.1, 200",
    "[::1]:80, 200",
    "Forecasts.Example, 200",
    "other.example, 403",
    "localhost.other.example, 403",
    "127.0.0.1.other.example:80, 403"
  })
  void answersOnlyToItsOwnNames(String host, int status) throws IOException {
    assertThat(raw(server, "GET /metrics HTTP/1.1", host)).startsWith("HTTP/1.1 " + status);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "https://other.example",
        "null",
        "http://127.0.0.1",
        "http://localhost:1",
        "https://forecasts.example:8443"
      })
  void aPageOnAnotherSiteCanNeitherPostNorRead(String origin) {
    assertThat(api.post("text/plain", "{}", "Origin", origin).status()).isEqualTo(403);
    Api.Reply read = api.get("/metrics", "Origin", origin);
    assertThat(read.status()).isEqualTo(403);
    assertThat(read.header("Access-Control-Allow-Origin")).isEmpty();
  }

  @Test
  void itsOwnPagesAndLinksFromOthersPass() {
    assertThat(api.get("/metrics", "Origin", server.url()).status()).isEqualTo(200);
    assertThat(api.get("/metrics", "Origin", "https://forecasts.example").status()).isEqualTo(200);
    assertThat(api.get("/", "Sec-Fetch-Site", "cross-site", "Sec-Fetch-Dest", "document").status())
        .isEqualTo(200);
    assertThat(
            api.get("/metrics", "Sec-Fetch-Site", "cross-site", "Sec-Fetch-Dest", "script")
                .status())
        .isEqualTo(403);
  }

  @Test
  void theDashboardMayLoadOnlyFromItsOwnOrigin() {
    assertThat(api.get("/").header("Content-Security-Policy"))
        .contains("default-src 'none'", "connect-src 'self'", "frame-ancestors 'none'")
        .doesNotContain("unsafe");
  }

  @Test
  void servesItsOpenApiFileAndEveryOperationAndParameterInIt() {
    assertThat(api.json("/api/openapi.json")).isEqualTo(OpenApi.DOCUMENT);
    assertThat(api.get("/api/openapi.yaml").text()).startsWith("openapi: 3.1");
    OpenApi.DOCUMENT.findValuesAsText("$ref").stream()
        .filter(reference -> !reference.startsWith("#"))
        .forEach(
            reference ->
                assertThat(api.get("/api/" + reference).status()).as(reference).isEqualTo(200));
    for (var path : OpenApi.DOCUMENT.path("paths").properties()) {
      if (path.getValue().has("get")) {
        assertThat(api.get(path.getKey()).status()).as(path.getKey()).isNotIn(404, 405);
      }
    }
    assertThat(OpenApi.DOCUMENT.at("/paths/~1api~1series/get/parameters").findValuesAsText("name"))
        .containsExactly(Listing.PARAMETERS);
    assertThat(PathQuestions.PARAMETERS)
        .containsAll(
            OpenApi.DOCUMENT.at("/paths/~1api~1paths/get/parameters").findValuesAsText("name"));
  }

  @Test
  void listeningBeyondLoopbackNeedsATokenWhichGuardsAllData(@TempDir Path folder)
      throws IOException {
    assertThatThrownBy(() -> start(Map.of("http.host", "0.0.0.0")))
        .isInstanceOf(UsageException.class)
        .hasMessageContaining("http.token");

    Path file = Files.writeString(folder.resolve("token"), Running.TOKEN + "\r\n");
    try (HttpServer open =
        start(
            Map.of(
                "http.host",
                "0.0.0.0",
                "http.advertised-host",
                "127.0.0.1",
                "http.token-file",
                file.toString()))) {
      Api anonymous = new Api(open.url(), null);
      for (String path :
          List.of(
              "/metrics",
              "/api/series",
              "/api/status",
              "/api/forecast",
              "/api/scores",
              "/api/history",
              "/api/paths",
              "/api/detail",
              SeriesRoutes.NODE,
              ClusterRoutes.SERIES_SHARE,
              ClusterRoutes.STATUS_SHARE)) {
        assertThat(anonymous.get(path).status()).as(path).isEqualTo(401);
      }
      assertThat(anonymous.post("text/csv", "").header("WWW-Authenticate")).isEqualTo("Bearer");
      assertThat(new Api(open.url(), Running.TOKEN + "x").get("/metrics").status()).isEqualTo(401);
      assertThat(new Api(open.url(), Running.TOKEN).get("/metrics").status()).isEqualTo(200);
      assertThat(anonymous.get("/").status()).isEqualTo(200);
      assertThat(raw(open, "GET /health/live HTTP/1.1", "quantide:8080"))
          .startsWith("HTTP/1.1 200");
    }
  }

  @Test
  void aWeakTokenIsRefusedWithoutBeingShown() {
    assertThatThrownBy(() -> start(Map.of("http.token", "hunter2")))
        .hasMessageContaining("at least 8")
        .hasMessageNotContaining("hunter2");
  }

  @Test
  void aBusyPortIsToldInOneLine() {
    int port = URI.create(server.url()).getPort();
    assertThatThrownBy(() -> start(Map.of("http.port", port)))
        .hasMessageMatching(".*:" + port + ".*--http-port");
  }

  /** Java's client sends neither a Host of one's choice nor a malformed request. */
  private static String raw(HttpServer to, String line, String host) throws IOException {
    URI address = URI.create(to.url());
    try (Socket socket = new Socket(address.getHost(), address.getPort())) {
      socket
          .getOutputStream()
          .write((line + "\r\nHost: " + host + "\r\nConnection: close\r\n\r\n").getBytes(UTF_8));
      return new String(socket.getInputStream().readAllBytes(), UTF_8);
    }
  }
}
