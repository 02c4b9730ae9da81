package io.quantide.engine;

/** What a series tells the world in answer to an {@link Input}. */
public sealed interface Event permits Recorded, Scored, Forecast, Alert, Rejection, Notice {
  String series();
}
