package io.hushgrid.protocol.query;

import io.hushgrid.schemas.message.Method;
import java.util.Set;

/** Drawn. The answer holds two mean powers, and a count of households. */
public final class DrawnCodec extends QuestionCodec {
  /**
   * What a member, or a sum of members, says of a period.
   *
   * @param deliveredKw What was drawn.
   * @param plannedKw What had been confirmed.
   * @param filledAgents About how many households had no reading the day before.
   */
  public record Amounts(double deliveredKw, double plannedKw, long filledAgents) {}

  DrawnCodec(int periods) {
    super(periods, Set.of(Method.values()));
    bounded(periods == 1, "a metering run has one period");
  }

  @Override
  public <R> R match(Cases<R> cases) {
    return cases.drawn(this);
  }

  @Override
  public boolean showsMethod() {
    return false;
  }

  @Override
  public int points() {
    return 0;
  }

  @Override
  int tail() {
    return 3;
  }

  /** A member's answer. */
  public long[] write(Amounts own, FixedPoint unit) {
    return new long[] {
      unit.nearest(own.deliveredKw), unit.nearest(own.plannedKw), own.filledAgents
    };
  }

  /** What a total says. */
  public Amounts read(long[] total, FixedPoint unit) {
    return new Amounts(unit.kw(total[0]), unit.kw(total[1]), total[2]);
  }
}
