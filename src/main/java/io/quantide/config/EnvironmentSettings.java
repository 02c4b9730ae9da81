package io.quantide.config;

import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;

/** Reads settings from variables: {@code QUANTIDE_REFIT_EVERY} is {@code refit.every}. */
final class EnvironmentSettings {
  private static final String PREFIX = "QUANTIDE_";

  /** Kubernetes sets these for every service whose name starts with "quantide". */
  private static final Pattern SERVICE_LINK =
      Pattern.compile(".*_(SERVICE_(HOST|PORT.*)|PORT_\\d+_(TCP|UDP|SCTP).*)");

  private static final Pattern SERVICE_ADDRESS = Pattern.compile("(tcp|udp|sctp)://.*");

  private EnvironmentSettings() {}

  static void read(Map<String, String> variables, Settings.Builder into) {
    new TreeMap<>(variables)
        .forEach(
            (variable, value) -> {
              if (isSetting(variable, value)) {
                String name = Parsers.lower(variable.substring(PREFIX.length())).replace('_', '.');
                into.set(name, value, "from " + variable);
              }
            });
  }

  /** An empty variable is unset, as Compose leaves one that has no value. */
  private static boolean isSetting(String variable, String value) {
    return variable.startsWith(PREFIX)
        && !value.isEmpty()
        && !variable.equals(PREFIX + "CONFIG")
        && !SERVICE_LINK.matcher(variable).matches()
        && !(variable.endsWith("_PORT") && SERVICE_ADDRESS.matcher(value).matches());
  }
}
