package io.quantide.model;

import org.jspecify.annotations.Nullable;

/**
 * One member of a pool.
 *
 * @param weight its share of the pool, averaged over horizons
 * @param reason why it is set aside, or null if it takes part
 */
public record Member(String model, String form, double weight, @Nullable String reason) {}
