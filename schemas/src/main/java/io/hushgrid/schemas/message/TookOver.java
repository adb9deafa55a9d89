package io.hushgrid.schemas.message;

import java.time.Instant;

/**
 * An instance of the service has fenced off all earlier ones.
 *
 * @param instance A random id that the instance drew when it started.
 * @param at When it took over.
 */
public record TookOver(String instance, Instant at) implements RequestEvent {}
