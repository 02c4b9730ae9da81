package io.quantide.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.javalin.http.Context;
import java.net.http.HttpResponse;

/** Writes replies, and the headers that every one carries. */
final class Replies {
  static final String JSON = "application/json";
  static final String PROBLEM = "application/problem+json";

  private static final String RETRY_SECONDS = "2";
  private static final String POLICY =
      "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
          + "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'";

  private Replies() {}

  static void protect(Context request) {
    request
        .header("Content-Security-Policy", POLICY)
        .header("Cross-Origin-Resource-Policy", "same-origin")
        .header("X-Content-Type-Options", "nosniff")
        .header("Referrer-Policy", "no-referrer")
        .header("Cache-Control", "no-store");
  }

  static void json(Context request, JsonNode body) {
    send(request, 200, JSON, bytes(body));
  }

  static void text(Context request, String type, String text) {
    send(request, 200, type, text.getBytes(UTF_8));
  }

  static void problem(Context request, Problem problem) {
    send(request, problem.status(), PROBLEM, bytes(problem.json()));
  }

  /** Passes on what another instance answered. */
  static void relay(Context request, HttpResponse<byte[]> reply) {
    send(request, reply.statusCode(), reply.statusCode() == 200 ? JSON : PROBLEM, reply.body());
  }

  static byte[] bytes(JsonNode body) {
    return (body + "\n").getBytes(UTF_8);
  }

  private static void send(Context request, int status, String type, byte[] body) {
    if (status == 503) {
      request.header("Retry-After", RETRY_SECONDS);
    } else if (status == 401) {
      request.header("WWW-Authenticate", "Bearer");
    }
    request.status(status).contentType(type).result(body);
  }
}
