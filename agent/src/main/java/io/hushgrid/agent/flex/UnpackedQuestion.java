package io.hushgrid.agent.flex;

import io.hushgrid.protocol.query.Direction;
import io.hushgrid.protocol.query.Mix;
import io.hushgrid.protocol.query.Ordering;
import io.hushgrid.protocol.query.QuestionLayout;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.message.Confirmation;
import io.hushgrid.schemas.message.Disaggregation;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.PriceMix;
import io.hushgrid.schemas.message.Question;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A question or a settlement, laid out once for every agent of a process. It is immutable. */
public final class UnpackedQuestion {
  final Question question;
  final QuestionLayout layout;
  final List<Probe> probes;
  final @Nullable Mix mix;

  /** A settlement's share of each probe's point. There are none if it keeps the last iterate. */
  final double[] shares;

  private UnpackedQuestion(Question question, int periods, @Nullable Mix mix) {
    this.question = question;
    this.mix = mix;
    layout = QuestionLayout.of(question, periods);
    probes =
        mix == null
            ? probes(layout.orderings(), layout.directions())
            : probes(mix.orderings(), mix.directions());
    shares =
        mix == null
            ? new double[0]
            : Arrays.stream(mix.weights())
                .mapToDouble(weight -> (double) weight / (double) Mix.WHOLE_WEIGHT)
                .toArray();
  }

  /** Unpacks any question but a confirmation, which is asked through its settlement. */
  public static UnpackedQuestion of(Question question, int periods) {
    if (question instanceof Confirmation) {
      throw new IllegalArgumentException(
          "a confirmation is asked through its settlement's disaggregation");
    }
    return new UnpackedQuestion(question, periods, null);
  }

  /** Unpacks a settlement. Its answer is the one that a confirmation calls for. */
  public static UnpackedQuestion of(Disaggregation disaggregation, int periods) {
    return new UnpackedQuestion(
        new Confirmation(Bytes.EMPTY, disaggregation instanceof PriceMix),
        periods,
        Mix.of(disaggregation, periods));
  }

  /** The methods that may ask it. */
  public Set<Method> methods() {
    return mix == null ? layout.methods() : mix.methods();
  }

  /** How many points each device works out for it, counting any other question as one. */
  public int points() {
    return Math.max(1, Math.max(probes.size(), shares.length));
  }

  private static List<Probe> probes(List<Ordering> orderings, List<Direction> directions) {
    return Stream.concat(orderings.stream().map(Probe::new), directions.stream().map(Probe::new))
        .toList();
  }
}
