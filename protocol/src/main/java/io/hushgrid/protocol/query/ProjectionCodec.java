package io.hushgrid.protocol.query;

import io.hushgrid.schemas.message.Projection;
import java.util.Arrays;

/** A step of the paper's methods. The answer is the new iterate, and a count of who moved. */
public final class ProjectionCodec extends QuestionCodec {
  private static final double MAX_SHIFT_KW = 4 * FixedPoint.MAX_AGENT_SIZE_KW;

  private final Projection question;

  ProjectionCodec(Projection question, int periods) {
    super(periods, PAPER);
    bounded(
        question.shiftKw().length == periods
            && Arrays.stream(question.shiftKw()).allMatch(kw -> Math.abs(kw) <= MAX_SHIFT_KW)
            && question.epsCvg() > 0,
        "a projection's shift or tolerance is out of range");
    this.question = question;
  }

  @Override
  public <R> R match(Cases<R> cases) {
    return cases.projection(this);
  }

  @Override
  public int points() {
    return 1;
  }

  @Override
  int tail() {
    return 1;
  }

  /** What is asked. */
  public Projection question() {
    return question;
  }

  /** Counts an agent as moved, if it went as far as the tolerance. */
  public void addMoved(long[] answer, double movedKw) {
    answer[tailStart()] += movedKw >= question.epsCvg() ? 1 : 0;
  }

  /** How many agents moved. */
  public long moved(long[] total) {
    return total[tailStart()];
  }
}
