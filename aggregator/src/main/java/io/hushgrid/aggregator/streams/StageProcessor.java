package io.hushgrid.aggregator.streams;

import static java.util.Objects.requireNonNull;

import io.hushgrid.aggregator.sum.Aggregator;
import io.hushgrid.protocol.Rejection;
import io.hushgrid.protocol.Rejections;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/** Runs one stage in one task: counts what the stage sets aside, and sweeps its expired state. */
final class StageProcessor implements Processor<byte[], byte[], byte[], byte[]> {
  private final Function<ProcessorContext<byte[], byte[]>, Stage> factory;
  private final Rejections rejections;
  private @Nullable Stage stage;

  /** What a stage does with a record, and as time passes. */
  record Stage(Consumer<Record<byte[], byte[]>> take, Runnable expire) {}

  StageProcessor(Function<ProcessorContext<byte[], byte[]>, Stage> factory, Rejections rejections) {
    this.factory = factory;
    this.rejections = rejections;
  }

  @Override
  public void init(ProcessorContext<byte[], byte[]> context) {
    Stage built = factory.apply(context);
    stage = built;
    context.schedule(
        Aggregator.SWEEP, PunctuationType.WALL_CLOCK_TIME, now -> built.expire().run());
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    try {
      requireNonNull(stage).take().accept(record);
    } catch (Rejection rejection) {
      rejections.count(rejection);
    }
  }
}
