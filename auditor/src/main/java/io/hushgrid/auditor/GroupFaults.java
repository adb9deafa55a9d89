package io.hushgrid.auditor;

import io.hushgrid.protocol.cohort.Waves;
import io.hushgrid.protocol.query.ConfirmationCodec;
import io.hushgrid.protocol.query.Curvature;
import io.hushgrid.protocol.query.PricesCodec;
import io.hushgrid.protocol.query.QuestionCodec;
import io.hushgrid.schemas.message.CurvatureBasis;
import io.hushgrid.schemas.message.GroupFault;
import io.hushgrid.schemas.message.Prices;
import io.hushgrid.schemas.message.Wave;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The faults that a group can be left out for, as the audit finds them. It shares no arithmetic
 * with the planner, and allows rounding a little less, so that it confirms whatever the planner
 * rightly finds.
 */
final class GroupFaults {
  /**
   * From about 2^60 times the smoothing on, a preference turns the rounding of honest households
   * into drift. No planner needs this much.
   */
  private static final double MOST_PREFERENCE = 0x1p32;

  private GroupFaults() {}

  /**
   * Whether a total shows a fault.
   *
   * @param waves those that stood when it was asked for
   */
  static boolean shows(
      GroupFault fault, QuestionCodec codec, long[] total, GroupSums group, List<Wave> waves) {
    return switch (fault) {
      // Before every wave has had its last attempt, an honest member may say so too.
      case CANNOT_FOLLOW ->
          codec instanceof ConfirmationCodec confirmation
              && waves.size() >= Waves.count(group.cohort)
              && waves.stream().allMatch(wave -> wave.attempt() == Waves.MOST_ATTEMPTS - 1)
              && confirmation.read(total, group.cohort.fixedPoint()).unfollowable() != 0;
      case FALSE_CURVATURE ->
          codec instanceof PricesCodec prices && hasFalseCurvature(prices, total, group);
    };
  }

  private static boolean hasFalseCurvature(PricesCodec codec, long[] total, GroupSums group) {
    Prices asked = codec.question();
    if (asked.at().preference() > MOST_PREFERENCE * asked.at().smoothing()) {
      return false;
    }
    SurveyedFleet.Ranges ranges = group.survey().ranges();
    double widthKw =
        IntStream.range(0, codec.periods())
            .mapToDouble(t -> ranges.mostKw()[t] - ranges.leastKw()[t])
            .reduce(1, Math::max);
    double rangeKw = Math.max(widthKw, ranges.peakKw());
    if (Arrays.stream(codec.driftKw(total, group.cohort.fixedPoint()))
        .anyMatch(kw -> Math.abs(kw) > 999 * rangeKw)) {
      return true;
    }
    CurvatureBasis basis = asked.basis();
    if (basis == null && Math.scalb(widthKw * widthKw, asked.curvatureBits()) > 0x1p62) {
      return false; // The operator chose a unit in which true curvature can wrap.
    }
    double steepest = Math.scalb(rangeKw * rangeKw, asked.curvatureBits());
    int members = group.cohort.size();
    double rounding = 0.75 * members * codec.periods();
    double[][] matrix = Curvature.units(asked, total, codec.curvatureStart());
    for (int t = 0; t < matrix.length; t++) {
      if (matrix[t][t]
          > (basis == null ? steepest * (1 - 1e-9) : members * Curvature.MOST_NARROW) + rounding) {
        return true;
      }
      matrix[t][t] +=
          rounding + 0.75e-9 * steepest * (basis == null ? 1 : Math.pow(basis.scales()[t], 2));
    }
    return !isConvex(matrix);
  }

  /** Whether Gauss's elimination of a lower triangle meets only positive pivots. */
  private static boolean isConvex(double[][] matrix) {
    for (int pivot = 0; pivot < matrix.length; pivot++) {
      if (!(matrix[pivot][pivot] > 0)) {
        return false;
      }
      for (int row = pivot + 1; row < matrix.length; row++) {
        double factor = matrix[row][pivot] / matrix[pivot][pivot];
        for (int column = pivot + 1; column <= row; column++) {
          matrix[row][column] -= factor * matrix[column][pivot];
        }
      }
    }
    return true;
  }
}
