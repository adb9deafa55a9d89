package io.hushgrid.schemas.message;

import java.util.List;

/**
 * A run has left the queue, and is about to be announced.
 *
 * @param from Where the topics of a run ended at that moment. None of its records is earlier.
 */
public record Started(List<Bookmark> from) implements RequestEvent {}
