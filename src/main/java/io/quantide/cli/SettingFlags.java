package io.quantide.cli;

/** A mixin whose flags stand for settings. {@link CommonOptions} finds those of its command. */
interface SettingFlags {
  void addTo(CommonOptions options);
}
