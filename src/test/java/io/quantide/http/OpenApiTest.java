package io.quantide.http;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.http.HttpHeaders;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The check that other tests rely on must itself be able to fail. */
class OpenApiTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          /api/series   | 200 | application/json         | {"total":-1}    | minimum
          /api/forecast | 200 | application/json         | {"series":"a"}  | origin
          /api/scores   | 404 | application/problem+json | {"status":404}  | detail
          /api/scores   | 404 | text/html                | <p>             | is documented
          /api/series   | 503 | application/problem+json | {}              | Retry-After
          """)
  void aReplyThatBreaksTheFileIsCaught(
      String path, int status, String type, String body, String complaint) {
    HttpHeaders headers =
        HttpHeaders.of(Map.of("Content-Type", List.of(type)), (name, value) -> true);
    assertThatThrownBy(() -> OpenApi.check("GET", path, new Api.Reply(status, headers, body)))
        .isInstanceOf(AssertionError.class)
        .hasMessageContaining(complaint);
  }
}
