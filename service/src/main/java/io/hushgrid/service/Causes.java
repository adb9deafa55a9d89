package io.hushgrid.service;

import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Looks through the wrappers that Kafka and Quarkus put around a failure. */
final class Causes {
  private static final int DEEPEST = 32;

  private Causes() {}

  static <T extends Throwable> Optional<T> find(@Nullable Throwable failure, Class<T> type) {
    return chain(failure).filter(type::isInstance).map(type::cast).findFirst();
  }

  /** The kind of the innermost cause. Its message might hold what a health probe must not see. */
  static String kind(Throwable failure) {
    return chain(failure).reduce(failure, (outer, inner) -> inner).getClass().getSimpleName();
  }

  private static Stream<Throwable> chain(@Nullable Throwable failure) {
    return Stream.iterate(failure, Objects::nonNull, Throwable::getCause).limit(DEEPEST);
  }
}
