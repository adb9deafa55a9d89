package io.hushgrid.operator.service.queue;

import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.Rejection;
import io.hushgrid.schemas.Protocol;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.Bookmark;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The topics, as the queue needs them. Every method throws {@link Outage} if they are out of reach.
 */
public interface Journal {
  /** Fences off every earlier writer, and settles its last transaction. */
  Writer claim();

  /** Where each topic that the operator reads during a run of this protocol ends now. */
  List<Bookmark> ends(Protocol protocol);

  /** Whether retention has left everything from this place on. */
  boolean holds(Bookmark from);

  /** Reads committed records from these places on. */
  Reader read(List<Bookmark> from);

  /** Visits all that the topics hold now from these places on, unless it is done sooner. */
  default void scan(List<Bookmark> from, Visitor visitor, BooleanSupplier done) {
    try (Reader reader = read(from)) {
      reader.catchUp(visitor, done);
    }
  }

  /** The number of partitions of a topic, which an announcement states for shares and groups. */
  int partitionsOf(Topic<?> topic);

  /** A place in a topic of one partition. */
  static List<Bookmark> at(Topic<?> topic, long offset) {
    return List.of(new Bookmark(topic.name(), 0, offset));
  }

  /** Those of some places that are in these topics. */
  static List<Bookmark> only(List<Bookmark> places, Topic<?>... topics) {
    List<String> names = Stream.of(topics).map(Topic::name).toList();
    return places.stream().filter(place -> names.contains(place.topic())).toList();
  }

  /** The right to write. */
  interface Writer extends AutoCloseable {
    /**
     * Writes all of the records or none. After an exception it is unknown which.
     *
     * @throws Fenced if the right has been taken away
     */
    void commit(String runId, List<Envelope> records);

    @Override
    void close();
  }

  /** A position in some topics, for one thread at a time. */
  interface Reader extends AutoCloseable {
    /** Visits whatever arrives within a moment, and says whether anything did. */
    boolean poll(Visitor visitor);

    /** Visits all that the topics hold now, which also proves that they are within reach. */
    default void catchUp(Visitor visitor) {
      catchUp(visitor, () -> false);
    }

    /** Catches up, unless it is done sooner. Some records may follow the one that made it so. */
    void catchUp(Visitor visitor, BooleanSupplier done);

    @Override
    void close();
  }

  /** Takes records in order. A {@link Rejection} that it throws is counted, and reading goes on. */
  @FunctionalInterface
  interface Visitor {
    void visit(Envelope record, long offset);
  }

  /** The topics could not be read or written. */
  class Outage extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public Outage(String message, @Nullable Throwable cause) {
      super(message, cause);
    }
  }

  /** Another writer has claimed the topics, or the broker gave up on this one. */
  final class Fenced extends Outage {
    private static final long serialVersionUID = 1L;

    public Fenced(@Nullable Throwable cause) {
      super("this instance has been fenced off", cause);
    }
  }
}
