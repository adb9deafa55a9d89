package io.hushgrid.protocol.query;

import io.hushgrid.schemas.message.FarthestPoints;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.SubsetTotal;
import io.hushgrid.schemas.message.SupportValue;
import java.util.List;
import java.util.Set;

/**
 * How far the devices can go along some directions. The answer is a support value for each, and
 * under chain the point that reaches it, before that value.
 */
public final class SupportCodec extends QuestionCodec {
  private final List<Direction> directions;
  private final boolean withPoints;

  private SupportCodec(
      int periods, Set<Method> methods, List<Direction> directions, boolean withPoints) {
    super(periods, methods);
    this.directions = batch(directions, withPoints ? MAX_BATCH : 1);
    this.withPoints = withPoints;
  }

  static SupportCodec of(FarthestPoints question, int periods) {
    return new SupportCodec(periods, CHAIN, Direction.unpack(question.directions(), periods), true);
  }

  static SupportCodec of(SupportValue question, int periods) {
    return new SupportCodec(
        periods,
        Set.of(Method.APM_POLYHEDRAL),
        Direction.unpack(question.direction(), periods),
        false);
  }

  static SupportCodec of(SubsetTotal question, int periods) {
    double[] indicator = new double[periods];
    int before = -1;
    for (int period : question.periods()) {
      bounded(
          period > before && period < periods,
          "a subset's periods do not ascend within the horizon");
      indicator[period] = 1;
      before = period;
    }
    return new SupportCodec(
        periods, Set.of(Method.APM), List.of(Direction.along(indicator)), false);
  }

  @Override
  public <R> R match(Cases<R> cases) {
    return cases.support(this);
  }

  @Override
  public int points() {
    return withPoints ? directions.size() : 0;
  }

  @Override
  public List<Direction> directions() {
    return directions;
  }
}
