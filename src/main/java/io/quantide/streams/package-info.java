/**
 * The Kafka Streams application. {@link io.quantide.streams.QuantideTopology} adds it to another
 * program's topology, and {@link io.quantide.streams.ForecastService} runs it by itself.
 */
@NullMarked
package io.quantide.streams;

import org.jspecify.annotations.NullMarked;
