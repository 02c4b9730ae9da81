package io.quantide.config;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class SettingsPageTest {
  private static final Path PAGE = Path.of("topology-docs", "settings.md");
  private static final String MARK = "<!-- The rest of this page is generated from the keys. -->\n";

  @Test
  void theManualListsEveryKey() throws IOException {
    String page = Files.readString(PAGE);
    String expected = page.substring(0, page.indexOf(MARK)) + MARK + tables();
    if (System.getProperty("regenerate") != null) {
      Files.writeString(PAGE, expected);
    }
    assertThat(Files.readString(PAGE))
        .as("run: mvn test -Dtest=SettingsPageTest -Dregenerate")
        .isEqualTo(expected);
  }

  private static String tables() {
    StringBuilder text = new StringBuilder();
    for (Keys.Group group : Keys.GROUPS) {
      text.append("\n### ").append(group.title()).append("\n\n");
      text.append("| setting | default | per series | meaning |\n|---|---|---|---|\n");
      for (Key<?> key : group.keys()) {
        text.append(
            "| `%s` | %s | %s | %s |\n"
                .formatted(
                    key.name(),
                    key.defaultText().isEmpty() ? "" : "`" + key.defaultText() + "`",
                    key.isPerSeries() ? "yes" : "",
                    key.description().replace("|", "\\|")));
      }
    }
    return text.toString();
  }
}
