package io.quantide.cli;

import io.quantide.config.Settings;
import io.quantide.config.UsageException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** What every command has: its settings, and its standard streams. */
final class CommonOptions {
  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  @Option(
      names = "--config",
      paramLabel = "FILE.yaml",
      description = "Read settings from a file. Default: $QUANTIDE_CONFIG.")
  private @Nullable Path config;

  @Option(names = "--set", paramLabel = "KEY=VALUE", description = "Change a setting. Repeatable.")
  private List<String> assignments = new ArrayList<>();

  private final Map<String, Object> flags = new LinkedHashMap<>();

  /** Sets a key from a dedicated flag, which outranks every other source. Null is no value. */
  void flag(String key, @Nullable Object value) {
    if (value != null && !(value instanceof List<?> list && list.isEmpty())) {
      flags.put(key, value);
    }
  }

  Settings settings() {
    return settings(Map.of());
  }

  /** The settings, over defaults of the command's own. */
  Settings settings(Map<String, ?> defaults) {
    Settings.Builder builder = Settings.builder();
    defaults.forEach(builder::set);
    Map<String, String> environment = main().environment();
    String named = environment.getOrDefault("QUANTIDE_CONFIG", "");
    if (config != null || !named.isEmpty()) {
      builder.file(config != null ? config : Path.of(named));
    }
    builder.environment(environment);
    assignments.forEach(assignment -> assign(builder, assignment));
    for (CommandSpec mixin : command.mixins().values()) {
      if (mixin.userObject() instanceof SettingFlags group) {
        group.addTo(this);
      }
    }
    flags.forEach(builder::set);
    return builder.build();
  }

  InputStream in() {
    return main().in();
  }

  /** For results. */
  PrintWriter out() {
    return command.commandLine().getOut();
  }

  /** For progress and notes. */
  PrintWriter err() {
    return command.commandLine().getErr();
  }

  private Main main() {
    return (Main) command.root().userObject();
  }

  private static void assign(Settings.Builder builder, String assignment) {
    // The glob of a rule may itself hold an equals sign.
    int nameEnd = assignment.startsWith("series[") ? assignment.indexOf("].") : 0;
    int equals = assignment.indexOf('=', nameEnd);
    if (equals < 1) {
      throw new UsageException("--set takes KEY=VALUE, such as --set horizon=6");
    }
    builder.set(assignment.substring(0, equals).strip(), assignment.substring(equals + 1));
  }
}
