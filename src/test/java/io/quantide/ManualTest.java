package io.quantide;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ManualTest {
  private static final Path README = Path.of("README.md");
  private static final Pattern LOCAL_LINK = Pattern.compile("]\\(([^):#\\s]*)(?:#([^)\\s]+))?\\)");

  static List<Path> pages() throws IOException {
    try (Stream<Path> files = Files.list(Path.of("topology-docs"))) {
      return Stream.concat(Stream.of(README), files.filter(f -> f.toString().endsWith(".md")))
          .sorted()
          .toList();
    }
  }

  @ParameterizedTest
  @MethodSource("pages")
  void everyLinkLeadsToAFileAndAHeading(Path page) throws IOException {
    for (var link : LOCAL_LINK.matcher(Files.readString(page)).results().toList()) {
      Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
      assertThat(target).exists();
      if (link.group(2) != null) {
        assertThat(anchors(target)).as("%s in %s", link.group(), page).contains(link.group(2));
      }
    }
  }

  @Test
  void theReadmeListsEveryPage() throws IOException {
    String readme = Files.readString(README);
    assertThat(pages())
        .filteredOn(page -> !page.equals(README))
        .allMatch(page -> readme.contains("(topology-docs/" + page.getFileName() + ")"));
  }

  private static List<String> anchors(Path page) throws IOException {
    return Files.readAllLines(page).stream()
        .filter(line -> line.startsWith("#"))
        .map(line -> line.toLowerCase(Locale.ROOT).replaceAll("[^\\w -]", "").strip())
        .map(words -> words.replace(' ', '-'))
        .toList();
  }
}
