package io.hushgrid.agent.flex;

import io.hushgrid.protocol.query.FixedPoint;
import io.hushgrid.protocol.query.Mix;
import io.hushgrid.protocol.query.QuestionCodec;
import io.hushgrid.protocol.query.SurveyCodec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * One agent's devices under the methods that ask for no prices. Each device's part is rounded on
 * its own and added in integers, so a sum does not depend on how devices divide among agents.
 */
public final class RoundedHome {
  private final List<DeviceSet> sets;
  private final List<Shortfall> shortfalls;
  private final int periods;
  private final FixedPoint unit;

  /** Each device's iterate in kW. There are none before the first projection. */
  private final List<double[]> iterates = new ArrayList<>();

  /** Rounds the devices' limits to a cohort's unit. */
  public RoundedHome(SafeLimits limits, int periods, FixedPoint unit) {
    this.sets = limits.devices().stream().map(device -> device.rounded(unit)).toList();
    this.shortfalls = limits.shortfalls();
    this.periods = periods;
    this.unit = unit;
  }

  /** The targets that are out of reach, and the devices that can do more than is planned. */
  public List<Shortfall> shortfalls() {
    return shortfalls;
  }

  /** Adds the counts and limits that begin the answer to a survey. */
  public void addSurvey(SurveyCodec survey, long[] sum) {
    sets.forEach(set -> set.addSurvey(survey, sum));
    survey.addCounts(sum, 0, shortfalls.stream().filter(Shortfall::isOfMethod).count());
  }

  /** Widens those limits for a device that may go short, which is a car that only charges. */
  public void addGoingShort(int device, SurveyCodec survey, long[] sum) {
    ((BoxSet) sets.get(device)).addGoingShort(survey, sum);
  }

  /** Adds the point of each ordering. */
  public void addPoints(UnpackedQuestion asked, long[] sum) {
    AnswerBuffers buffers = new AnswerBuffers(periods);
    for (DeviceSet set : sets) {
      for (int i = 0; i < asked.probes().size(); i++) {
        set.addPoint(asked.probes().get(i), sum, asked.codec().point(i), buffers);
      }
    }
  }

  /** Adds the support value of each direction, and its point if that is asked for. */
  public void addValues(UnpackedQuestion asked, long[] sum) {
    AnswerBuffers buffers = new AnswerBuffers(periods);
    QuestionCodec codec = asked.codec();
    for (DeviceSet set : sets) {
      for (int i = 0; i < asked.probes().size(); i++) {
        sum[codec.value(i)] += set.support(asked.probes().get(i), buffers);
        for (int t = set.from(); t < set.to() && codec.points() > 0; t++) {
          sum[codec.point(i) + t] += buffers.point[t];
        }
      }
    }
  }

  /** Adds the devices' {@link #schedules}. */
  public void addSchedules(UnpackedQuestion asked, long[] sum) {
    for (long[] schedule : schedules(asked)) {
      for (int t = 0; t < periods; t++) {
        sum[t] += schedule[t];
      }
    }
  }

  /** Each device's mix of its points, or its iterate if there are no points to mix. */
  public long[][] schedules(UnpackedQuestion asked) {
    AnswerBuffers buffers = new AnswerBuffers(periods);
    long[] weights = asked.mix() == null ? new long[0] : asked.mix().weights();
    boolean iterated = weights.length == 0 && !iterates.isEmpty();
    long[][] schedules = new long[sets.size()][periods];
    for (int device = 0; device < schedules.length; device++) {
      DeviceSet set = sets.get(device);
      double[] mixed = new double[periods];
      for (int i = 0; i < weights.length; i++) {
        double fraction = (double) weights[i] / (double) Mix.WHOLE_WEIGHT;
        set.addPoint(asked.probes().get(i), buffers.point, 0, buffers);
        for (int t = set.from(); t < set.to(); t++) {
          mixed[t] += fraction * (double) buffers.point[t];
          buffers.point[t] = 0;
        }
      }
      for (int t = set.from(); t < set.to(); t++) {
        schedules[device][t] =
            iterated ? unit.nearest(iterates.get(device)[t]) : Math.round(mixed[t]);
      }
    }
    return schedules;
  }

  /** Moves each iterate by an equal part of the shift, and returns how far they moved in all. */
  public double project(double[] shiftKw) {
    while (iterates.size() < sets.size()) {
      iterates.add(new double[periods]);
    }
    double movedKw = 0;
    for (int device = 0; device < sets.size(); device++) {
      double[] before = iterates.get(device);
      double[] target = new double[periods];
      Arrays.setAll(target, t -> before[t] + shiftKw[t] / sets.size());
      double[] after = sets.get(device).project(target);
      for (int t = 0; t < periods; t++) {
        movedKw += Math.abs(after[t] - before[t]);
      }
      iterates.set(device, after);
    }
    return movedKw;
  }
}
