package io.quantide.engine;

/** How the events within one step become its value. */
public enum Aggregation {
  /** Each step has one reading; another for the same step corrects it. */
  NONE,
  SUM,
  MEAN,
  MIN,
  MAX,
  LAST,
  COUNT
}
