package io.quantide.config;

import io.quantide.engine.NamedModel;
import java.util.List;

/** Parses model expressions. */
public final class ModelExpressions {
  private ModelExpressions() {}

  static List<NamedModel> parseList(String text) {
    if (text.isEmpty()) {
      return List.of();
    }
    throw Parsers.expected("a known model", text);
  }
}
