package io.quantide.format;

import io.quantide.config.Limits;
import org.jspecify.annotations.Nullable;

/** The one rule for series ids: any text that is not blank, too long or unprintable. */
public final class SeriesIds {
  private SeriesIds() {}

  /** Why the id is refused, or null if it is valid. */
  public static @Nullable String problem(String id) {
    if (id.isBlank()) {
      return "the series id is empty";
    }
    if (id.length() > Limits.ID_LENGTH) {
      return "the series id %s has %d characters, and the limit is %d"
          .formatted(SafeText.quote(id), id.length(), Limits.ID_LENGTH);
    }
    for (int i = 0; i < id.length(); ) {
      int c = id.codePointAt(i);
      // Half a surrogate pair has no UTF-8 form, so two such ids could share a key.
      if (Character.isISOControl(c) || Character.getType(c) == Character.SURROGATE) {
        return "the series id %s holds the unprintable character U+%04X"
            .formatted(SafeText.quote(id), c);
      }
      i += Character.charCount(c);
    }
    return null;
  }
}
