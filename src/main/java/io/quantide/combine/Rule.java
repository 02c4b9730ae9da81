package io.quantide.combine;

import java.util.Locale;

/** What a pool averages. */
enum Rule {
  MIXTURE,
  QUANTILE_MIXTURE,
  COMBINATION;

  String text() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
