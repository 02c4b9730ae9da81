package io.quantide.engine;

import java.time.OffsetDateTime;

/** One step of history. The value is NaN if the step is missing. */
public record Point(OffsetDateTime timestamp, double value) {}
