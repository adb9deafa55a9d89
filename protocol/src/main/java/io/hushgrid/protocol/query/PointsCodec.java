package io.hushgrid.protocol.query;

import io.hushgrid.schemas.message.ExtremePoints;
import java.util.List;

/** Extreme points. The answer is one point for each ordering. */
public final class PointsCodec extends QuestionCodec {
  private final List<Ordering> orderings;

  PointsCodec(ExtremePoints question, int periods) {
    super(periods, CHAIN);
    orderings = batch(Ordering.unpack(question.orderings(), periods), MAX_BATCH);
  }

  @Override
  public <R> R match(Cases<R> cases) {
    return cases.points(this);
  }

  @Override
  public int points() {
    return orderings.size();
  }

  @Override
  public List<Ordering> orderings() {
    return orderings;
  }
}
