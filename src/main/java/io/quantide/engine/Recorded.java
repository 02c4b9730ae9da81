package io.quantide.engine;

import java.time.OffsetDateTime;

/**
 * A step's value entered history, or changed there. It precedes that step's score and forecast.
 *
 * @param timestamp the step's label
 * @param value NaN if the step is missing
 * @param latest false for a late or corrected value
 */
public record Recorded(String series, OffsetDateTime timestamp, double value, boolean latest)
    implements Event {}
