package io.quantide.engine;

/** A hash that is the same in every run and release, for seeds and for telling settings apart. */
final class Fingerprint {
  private Fingerprint() {}

  /** FNV-1a over the text's characters. */
  static long of(String text) {
    long hash = 0xcbf29ce484222325L;
    for (int i = 0; i < text.length(); i++) {
      hash = (hash ^ text.charAt(i)) * 0x100000001b3L;
    }
    return hash;
  }

  /** Folds a value in, with the finalizer of SplitMix64. */
  static long mix(long hash, long value) {
    long z = hash + 0x9e3779b97f4a7c15L * (value + 1);
    z = (z ^ (z >>> 30)) * 0xbf58476d1ce4e5b9L;
    z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
    return z ^ (z >>> 31);
  }

  static long mixAll(long hash, double... values) {
    long mixed = hash;
    for (double value : values) {
      mixed = mix(mixed, Double.doubleToLongBits(value));
    }
    return mixed;
  }
}
