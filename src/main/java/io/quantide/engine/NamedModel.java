package io.quantide.engine;

import io.quantide.model.Model;

/** A model under the name that its forecasts and scores carry. */
public record NamedModel(String name, Model model) {}
