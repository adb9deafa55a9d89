package io.hushgrid.aggregator.streams;

import static java.util.Objects.requireNonNull;

import io.hushgrid.aggregator.sum.Aggregator;
import io.hushgrid.aggregator.sum.StageStore;
import io.hushgrid.protocol.Rejections;
import java.time.Instant;
import java.time.InstantSource;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/** Runs one stage in one task: counts what the stage sets aside, and sweeps its expired state. */
final class StageProcessor implements Processor<byte[], byte[], byte[], byte[]> {
  private final String name;
  private final Function<Task, Stage> factory;
  private final Guarantee guarantee;
  private final Rejections rejections;
  private @Nullable Stage stage;

  /** What a stage does with a record, and as time passes. */
  record Stage(Consumer<Record<byte[], byte[]>> take, Runnable expire) {}

  /** What a task gives its stage: a store, a clock and a way out. */
  record Task(ProcessorContext<byte[], byte[]> context, StageStore store, Guarantee guarantee)
      implements InstantSource {
    int partition() {
      return context.taskId().partition();
    }

    @Override
    public Instant instant() {
      return Instant.ofEpochMilli(context.currentSystemTimeMs());
    }

    void emit(byte[] key, byte[] value, @Nullable Headers headers) {
      context.forward(new Record<>(key, value, context.currentSystemTimeMs(), headers));
      if (guarantee == Guarantee.EXACTLY_ONCE) {
        // The next stage reads committed records, and would otherwise wait out the commit interval.
        context.commit();
      }
    }
  }

  StageProcessor(
      String name, Function<Task, Stage> factory, Guarantee guarantee, Rejections rejections) {
    this.name = name;
    this.factory = factory;
    this.guarantee = guarantee;
    this.rejections = rejections;
  }

  @Override
  public void init(ProcessorContext<byte[], byte[]> context) {
    Stage built =
        factory.apply(new Task(context, new StreamsStore(context.getStateStore(name)), guarantee));
    stage = built;
    context.schedule(
        Aggregator.SWEEP, PunctuationType.WALL_CLOCK_TIME, now -> built.expire().run());
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    rejections.guard(() -> requireNonNull(stage).take().accept(record));
  }
}
