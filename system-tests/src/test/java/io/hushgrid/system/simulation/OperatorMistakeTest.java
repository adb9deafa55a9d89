package io.hushgrid.system.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import io.hushgrid.auditor.AuditReport;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.Outcome;
import io.hushgrid.schemas.message.Status;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;

/** Records as an operator would sign them whose own arithmetic is wrong. */
class OperatorMistakeTest {
  private static final Simulation NO_PLAN =
      new Simulation(1, Scenario.calm(Method.CHAIN, 2)).play();

  private static <T> Function<Object, Object> each(Class<T> kind, UnaryOperator<T> edit) {
    return event -> kind.isInstance(event) ? edit.apply(kind.cast(event)) : event;
  }

  private static AuditReport audit(Simulation run, Function<Object, Object> edit) {
    return Transcripts.audit(Transcripts.rewrite(run, edit), run.pins());
  }

  private static Function<Object, Object> failedWithBound(Double bound) {
    return each(Outcome.class, o -> Transcripts.with(o, "status", Status.FAILED))
        .andThen(each(Outcome.class, o -> Transcripts.with(o, "shortage", null)))
        .andThen(each(Outcome.class, o -> Transcripts.with(o, "lowerBound", bound)));
  }

  @Test
  void cutsThatAllowNoPlanConfirmNoBound() {
    AuditReport report = audit(NO_PLAN, failedWithBound(1e9));
    assertThat(report.holds()).isFalse();
    assertThat(report.failure().why()).contains("allow no plan");
  }
}
