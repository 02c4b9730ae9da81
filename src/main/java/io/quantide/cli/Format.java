package io.quantide.cli;

/** How results are printed. */
enum Format {
  TABLE,
  CSV,
  JSON
}
