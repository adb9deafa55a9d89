package io.hushgrid.auditor;

import io.hushgrid.protocol.query.CandidatesCodec;
import io.hushgrid.protocol.query.ConfirmationCodec;
import io.hushgrid.protocol.query.ConfirmationCodec.Consequences;
import io.hushgrid.protocol.query.Direction;
import io.hushgrid.protocol.query.DrawnCodec;
import io.hushgrid.protocol.query.FixedPoint;
import io.hushgrid.protocol.query.Ordering;
import io.hushgrid.protocol.query.PointsCodec;
import io.hushgrid.protocol.query.PricesCodec;
import io.hushgrid.protocol.query.ProjectionCodec;
import io.hushgrid.protocol.query.QuestionCodec;
import io.hushgrid.protocol.query.SupportCodec;
import io.hushgrid.protocol.query.SurveyCodec;
import io.hushgrid.protocol.query.WindowsCodec;
import io.hushgrid.schemas.message.PricePoint;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * What a round's total says of a cohort, as the audit reads it. Only the layout comes from the
 * question's codec. The planner has its own reading, and on purpose the two share no arithmetic: a
 * cut that the planner derives wrongly then fails the audit, where shared code would repeat the
 * mistake.
 *
 * @param pointsKw Totals that the cohort can draw.
 * @param orderings The ordering whose extreme point each of the points is, if they have one.
 * @param supports Half-spaces whose bounds the total states outright.
 * @param moved How many agents a projection moved, and 0 for other questions.
 * @param own What a confirmed schedule comes to; of a smoothed one, only its own cost.
 * @param priced What its bound from prices proves, if it has one.
 * @param windowsKw Its bounds on stretches of periods; may be empty.
 */
record RoundTotal(
    List<double[]> pointsKw,
    List<Ordering> orderings,
    List<HalfSpace> supports,
    long moved,
    Consequences own,
    Optional<HalfSpace> priced,
    double[] windowsKw) {
  /**
   * The totals {@code p} and own costs {@code c} with {@code normal · p − costWeight · c ≤ bound}.
   */
  record HalfSpace(double[] normal, double bound, double costWeight) {}

  static RoundTotal read(QuestionCodec codec, long[] entries, FixedPoint unit) {
    return codec.match(new Reader(entries, unit));
  }

  /** What each question's total holds beside its points and its support values. */
  private record Reader(long[] entries, FixedPoint unit)
      implements QuestionCodec.Cases<RoundTotal> {
    private static final Consequences NONE = new Consequences(0, 0, 0);

    @Override
    public RoundTotal survey(SurveyCodec codec) {
      return total(codec, 0, NONE, Optional.empty());
    }

    @Override
    public RoundTotal points(PointsCodec codec) {
      return total(codec, 0, NONE, Optional.empty());
    }

    @Override
    public RoundTotal support(SupportCodec codec) {
      return total(codec, 0, NONE, Optional.empty());
    }

    @Override
    public RoundTotal projection(ProjectionCodec codec) {
      return total(codec, codec.moved(entries), NONE, Optional.empty());
    }

    @Override
    public RoundTotal prices(PricesCodec codec) {
      PricePoint at = codec.question().at();
      PricesCodec.Amounts money = codec.amounts(entries);
      double[] normal = Arrays.stream(at.prices()).map(price -> 0 - price).toArray();
      HalfSpace priced = new HalfSpace(normal, -money.lowerBound(), at.ownCosts() ? 1 : 0);
      return total(codec, 0, new Consequences(money.ownCost(), 0, 0), Optional.of(priced));
    }

    @Override
    public RoundTotal windows(WindowsCodec codec) {
      double[] boundsKw = codec.boundsKw(entries, unit);
      return new RoundTotal(List.of(), List.of(), List.of(), 0, NONE, Optional.empty(), boundsKw);
    }

    /** Each change, added to what is held, is a total that the cohort can draw. */
    @Override
    public RoundTotal candidates(CandidatesCodec codec) {
      double[] heldKw = codec.pointKw(entries, unit, 0);
      List<double[]> pointsKw = new ArrayList<>(List.of(heldKw));
      for (int change = 1; change < codec.points(); change++) {
        pointsKw.add(SurveyedFleet.add(heldKw, codec.pointKw(entries, unit, change)));
      }
      return new RoundTotal(
          pointsKw, List.of(), List.of(), 0, NONE, Optional.empty(), new double[0]);
    }

    @Override
    public RoundTotal drawn(DrawnCodec codec) {
      return total(codec, 0, NONE, Optional.empty());
    }

    @Override
    public RoundTotal confirmation(ConfirmationCodec codec) {
      return total(codec, 0, codec.read(entries, unit), Optional.empty());
    }

    private RoundTotal total(
        QuestionCodec codec, long moved, Consequences own, Optional<HalfSpace> priced) {
      List<double[]> pointsKw =
          IntStream.range(0, codec.points())
              .mapToObj(i -> codec.pointKw(entries, unit, i))
              .toList();
      List<HalfSpace> supports = new ArrayList<>();
      for (Direction direction : codec.directions()) {
        double bound = unit.kw(entries[codec.value(supports.size())]);
        supports.add(new HalfSpace(direction.toArray(), bound, 0));
      }
      return new RoundTotal(
          pointsKw, codec.orderings(), supports, moved, own, priced, new double[0]);
    }
  }

  /** The half-space that a cut without a prefix names by its index, if this total has one. */
  Optional<HalfSpace> stated(int index, int periods) {
    if (index < supports.size()) {
      return Optional.of(supports.get(index));
    }
    if (index >= windowsKw.length) {
      return priced.filter(unused -> index == 0);
    }
    WindowsCodec.Window window = WindowsCodec.Window.at(index);
    double[] normal = new double[periods];
    Arrays.fill(normal, window.first(), window.last() + 1, window.sign());
    return Optional.of(new HalfSpace(normal, windowsKw[index], 0));
  }

  /**
   * No total takes more in the first coordinates of an ordering than its extreme point does.
   * Coordinate T is minus the sum over all periods, so a prefix that holds it bounds the periods
   * outside the prefix from below.
   */
  HalfSpace prefix(int index, int length) {
    Ordering ordering = orderings.get(index);
    int periods = ordering.periods();
    boolean[] inPrefix = new boolean[periods + 1];
    for (int position = 0; position < length; position++) {
      inPrefix[ordering.at(position)] = true;
    }
    double[] normal = new double[periods];
    Arrays.setAll(normal, t -> (inPrefix[t] ? 1 : 0) - (inPrefix[periods] ? 1 : 0));
    return new HalfSpace(normal, dot(normal, pointsKw.get(index)), 0);
  }

  static double dot(double[] one, double[] other) {
    double sum = 0;
    for (int t = 0; t < one.length; t++) {
      sum += one[t] * other[t];
    }
    return sum;
  }
}
