package io.hushgrid.agent.flex;

import io.hushgrid.protocol.query.SurveyCodec;
import java.util.Arrays;

/** The schedules that one device allows, in a cohort's fixed point. */
public sealed interface DeviceSet permits BoxSet, StoreSet, GeneralSet {
  /** The first period in which it can draw or feed in. */
  default int from() {
    return 0;
  }

  /** The period after the last such one. */
  int to();

  /** Adds the point that follows a probe to the T entries that begin at an offset. */
  void addPoint(Probe probe, long[] sum, int offset, AnswerBuffers buffers);

  /** Leaves that point in the buffer's window, and returns the support value, rounded up. */
  default long support(Probe probe, AnswerBuffers buffers) {
    Arrays.fill(buffers.point, from(), to(), 0);
    addPoint(probe, buffers.point, 0, buffers);
    return probe.valueOf(buffers.point, from(), to());
  }

  /** Adds its counts and limits to the answer to a survey. */
  void addSurvey(SurveyCodec survey, long[] sum);

  /** The schedule nearest to a target, in kW. */
  double[] project(double[] targetKw);
}
